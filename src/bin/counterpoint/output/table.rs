//! A front as a table for people to read.

use std::borrow::Cow;
use std::io::{self, Write};

use counterpoint::format::column_labels;
use counterpoint::present::pieces::{knee, pieces};
use counterpoint::present::summary;
use counterpoint::present::text::{printable, rounded};
use counterpoint::{Face, Front, Model, Solution};

/// Enough to tell outcomes apart, and few enough to hide the noise of a sum.
pub const DIGITS: usize = 13;
/// The pieces of an abridged table.
const SAMPLE: usize = 20;

pub fn nonzeros(solution: &Solution, labels: &[Cow<str>]) -> String {
    let named =
        solution.nonzeros().map(|(column, value)| format!("{}={}", printable(&labels[column]), rounded(value, 10)));
    Some(named.collect::<Vec<_>>().join(" ")).filter(|text| !text.is_empty()).unwrap_or("all zero".into())
}

/// Whether piece `index` of `count` is among those that an abridged table shows: evenly spread, with both ends.
fn is_in_sample(index: usize, count: usize) -> bool {
    (0..SAMPLE).any(|place| place * (count - 1) / (SAMPLE - 1) == index)
}

/// With `may_abridge`, a long front that is not all proven, or has more than two objectives, shows only a sample and its knee.
pub fn write(model: &Model, front: &Front, solutions: bool, may_abridge: bool, out: &mut dyn Write) -> io::Result<()> {
    let pieces = pieces(model, front);
    let knee = knee(model, &pieces);
    let labels = solutions.then(|| column_labels(model));
    let mut heading = [vec!["#".into()], summary::headings(model), vec!["kind".into()]].concat();
    heading.extend(solutions.then(|| "solution".into()));
    let (mut rows, mut plans) = (vec![heading], Vec::new());
    let is_unwieldy = model.objectives().len() > 2 || !pieces.iter().all(|piece| piece.proven());
    let is_abridged = may_abridge && pieces.len() > 2 * SAMPLE && is_unwieldy;
    let is_shown =
        |index: usize| !is_abridged || is_in_sample(index, pieces.len()) || knee.is_some_and(|knee| knee.0 == index);
    for (index, &piece) in pieces.iter().enumerate().filter(|item| is_shown(item.0)) {
        for (place, end) in piece.ends().enumerate() {
            let kind = piece.kinds(front.status)[place];
            let is_knee = knee.is_some_and(|knee| knee.0 == index && knee.1.values == end.values);
            let needs_kind = piece.proven() || kind != "outcome";
            let notes = [(needs_kind, kind), (end.open, "open"), (!piece.proven(), "unproven"), (is_knee, "knee")];
            let mut row = vec![if place == 0 { (index + 1).to_string() } else { String::new() }];
            row.extend(end.values.iter().map(|&value| rounded(value, DIGITS).to_string()));
            row.push(notes.iter().filter(|note| note.0).map(|note| note.1).collect::<Vec<_>>().join(", "));
            row.extend(solutions.then(String::new));
            plans.push(end.solution);
            rows.push(row);
        }
    }
    if !pieces.is_empty() {
        // All solutions as text would take more memory than the front, so each is made as its row is written.
        let solution = |row: usize| Some(nonzeros(plans[row.checked_sub(1)?], labels.as_ref()?));
        write_aligned_with(&rows, 1 + model.objectives().len(), solution, out)?;
        writeln!(out)?;
    }
    if !is_abridged && !front.faces.is_empty() {
        let numbers = |face: &Face| Vec::from_iter(face.vertices.iter().map(|at| format!("#{}", at + 1))).join(" ");
        let faces = front.faces.iter().zip(1..).map(|(face, number)| vec![format!("{number}"), numbers(face)]);
        write_aligned(&Vec::from_iter([vec!["face".into(), "vertices".into()]].into_iter().chain(faces)), 1, out)?;
        writeln!(out)?;
    }
    if is_abridged {
        writeln!(out, "This is a sample along the front; --format table lists all of it.")?;
    }
    writeln!(out, "{}", summary::status(front))?;
    summary::guarantee(front).map_or(Ok(()), |guarantee| writeln!(out, "{guarantee}"))
}

/// The first `numeric` columns are aligned on the right, and the rest on the left.
pub fn write_aligned(rows: &[Vec<String>], numeric: usize, out: &mut dyn Write) -> io::Result<()> {
    write_aligned_with(rows, numeric, |_| None, out)
}

/// `last_cell` may stand in for the last cell of a row, given its index.
fn write_aligned_with(
    rows: &[Vec<String>],
    numeric: usize,
    last_cell: impl Fn(usize) -> Option<String>,
    out: &mut dyn Write,
) -> io::Result<()> {
    const MOST_PADDING: usize = 200;
    let last = rows[0].len() - 1;
    let width = |column: usize| rows.iter().map(|row| row[column].chars().count()).max().unwrap_or(0).min(MOST_PADDING);
    let widths: Vec<usize> = (0..last).map(width).collect();
    for (index, row) in rows.iter().enumerate() {
        for (column, (cell, &width)) in row.iter().zip(&widths).enumerate() {
            if column < numeric { write!(out, "{cell:>width$}  ")? } else { write!(out, "{cell:width$}  ")? }
        }
        writeln!(out, "{}", last_cell(index).as_ref().unwrap_or(&row[last]))?;
    }
    Ok(())
}
