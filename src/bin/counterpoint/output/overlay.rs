//! Several fronts as one table or CSV, by the first objective, with the fronts that dominate each point.

use std::collections::HashMap;
use std::io::{self, Write};

use counterpoint::format::{Shortest, column_labels, objective_labels};
use counterpoint::present::attained::Attained;
use counterpoint::present::pieces::{End, pieces};
use counterpoint::present::summary;
use counterpoint::present::text::{counted, printable, rounded};
use counterpoint::present::view::Scenario;

use super::csv::text_cell;
use super::table::{DIGITS, nonzeros, write_aligned};

/// An outcome, or one end of a segment.
struct Line<'a> {
    scenario: usize,
    number: usize,
    end: End<'a>,
    kind: &'static str,
    proven: bool,
    dominated_by: Vec<&'a str>,
}

fn lines<'a>(scenarios: &[Scenario<'a>]) -> Vec<Line<'a>> {
    let all_pieces: Vec<_> = scenarios.iter().map(|scenario| pieces(scenario.model, scenario.front)).collect();
    let attained: Vec<_> = all_pieces
        .iter()
        .zip(scenarios)
        .map(|(pieces, own)| Attained::new(scenarios[0].model, pieces, !own.front.faces.is_empty()))
        .collect();
    let mut lines = Vec::new();
    for (scenario, pieces) in all_pieces.iter().enumerate() {
        for (piece, number) in pieces.iter().zip(1..) {
            for (end, kind) in piece.ends().zip(piece.kinds(scenarios[scenario].front.status)) {
                let others = (0..scenarios.len())
                    .filter(|&at| at != scenario && !end.open && attained[at].dominates(end.values));
                let dominated_by = others.map(|other| scenarios[other].name).collect();
                lines.push(Line { scenario, number, end, kind, proven: piece.proven(), dominated_by });
            }
        }
    }
    let sign = scenarios[0].model.objectives()[0].sense.sign();
    let first = |line: &Line| sign * line.end.values[0];
    lines.sort_by(|a, b| first(a).total_cmp(&first(b)));
    lines
}

pub fn write_table(scenarios: &[Scenario], solutions: bool, out: &mut dyn Write) -> io::Result<()> {
    let lines = lines(scenarios);
    let labels: Vec<_> = scenarios.iter().map(|scenario| column_labels(scenario.model)).collect();
    let mut rows = vec![[summary::headings(scenarios[0].model), vec!["front".into(), "kind".into()]].concat()];
    rows[0].extend(solutions.then(|| "solution".into()));
    for line in &lines {
        let mut row: Vec<_> = line.end.values.iter().map(|&value| rounded(value, DIGITS).to_string()).collect();
        let dominated = format!("dominated by {}", line.dominated_by.join(" and "));
        let notes = [
            (true, line.kind),
            (line.end.open, "open"),
            (!line.proven, "unproven"),
            (!line.dominated_by.is_empty(), &dominated),
        ];
        row.push(printable(&format!("{} #{}", scenarios[line.scenario].name, line.number)));
        row.push(printable(&notes.iter().filter(|note| note.0).map(|note| note.1).collect::<Vec<_>>().join(", ")));
        row.extend(solutions.then(|| nonzeros(line.end.solution, &labels[line.scenario])));
        rows.push(row);
    }
    write_aligned(&rows, scenarios[0].model.objectives().len(), out)?;
    writeln!(out)?;
    scenarios.iter().enumerate().try_for_each(|(index, Scenario { name, front, .. })| {
        let own = || lines.iter().filter(|line| line.scenario == index);
        let (dominated, all) =
            (own().filter(|line| !line.dominated_by.is_empty()).count(), counted(own().count(), "point"));
        writeln!(
            out,
            "{}: {} Another front dominates {dominated} of its {all}.",
            printable(name),
            summary::status(front)
        )
    })
}

pub fn write_csv(scenarios: &[Scenario], solutions: bool, out: &mut dyn Write) -> io::Result<()> {
    write!(out, "front,number,")?;
    objective_labels(scenarios[0].model).iter().try_for_each(|label| write!(out, "{},", text_cell(label)))?;
    write!(out, "kind,proven,open,dominated")?;
    // Columns of one name share a place.
    let (mut places, mut known) = (vec![Vec::new(); scenarios.len()], HashMap::new());
    for (scenario, places) in scenarios.iter().zip(&mut places).filter(|_| solutions) {
        for label in column_labels(scenario.model) {
            if !known.contains_key(&label) {
                write!(out, ",{}", text_cell(&label))?;
            }
            let next = known.len();
            places.push(*known.entry(label).or_insert(next));
        }
    }
    writeln!(out)?;
    for Line { scenario, number, end, kind, proven, dominated_by } in lines(scenarios) {
        write!(out, "{},{number},", text_cell(scenarios[scenario].name))?;
        end.values.iter().try_for_each(|&value| write!(out, "{},", Shortest(value)))?;
        write!(out, "{kind},{proven},{},{}", end.open, !dominated_by.is_empty())?;
        let mut values = vec![0.0; known.len()];
        end.solution
            .nonzeros()
            .filter(|_| solutions)
            .for_each(|(column, value)| values[places[scenario][column]] = value);
        values.into_iter().try_for_each(|value| write!(out, ",{}", Shortest(value)))?;
        writeln!(out)?;
    }
    Ok(())
}
