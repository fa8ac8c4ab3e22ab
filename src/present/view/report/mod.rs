//! Fronts as one HTML file that needs no network.

use std::fmt::Write as _;
use std::io::{self, Write};

use foldhash::HashMap;
use serde_json::{Value, json};

use super::band::Band;
use super::drawing::{COLOURS, title};
use super::outline::outlines;
use super::{Scenario, axes_of_all, escaped, shared_axes};
use crate::format::{Shortest, column_labels, objective_labels};
use crate::front::Front;
use crate::present::pieces::{knee, pieces};
use crate::present::summary;

const HEAD: &str = r#"<!DOCTYPE html>
<html lang="en">
<meta charset="utf-8">
<meta name="viewport" content="width=device-width, initial-scale=1">
<meta http-equiv="Content-Security-Policy" content="default-src 'none'; style-src 'unsafe-inline'; script-src 'unsafe-inline'">"#;

/// The scripts share one scope. These come before those of the picture.
const FIRST_SCRIPTS: &str = concat!(include_str!("front.js"), "\n", include_str!("shapes.js"));
/// The last one starts the page.
const LAST_SCRIPTS: [&str; 4] =
    [include_str!("list.js"), include_str!("plans.js"), include_str!("csv.js"), include_str!("controls.js")];
const PLACE_OF_PICTURE: &str = "<!-- The picture goes here. -->\n";

/// What differs between two objectives and more.
struct Picture {
    html: &'static str,
    scripts: &'static [&'static str],
    /// Follows the front gap.
    remark: &'static str,
}

const PLOT: Picture = Picture {
    html: include_str!("plot.html"),
    scripts: &[include_str!("band.js"), include_str!("plot.js"), include_str!("zoom.js")],
    remark: " Better plans can lie only in the shaded band.",
};
const PANELS: Picture = Picture {
    html: include_str!("panels.html"),
    scripts: &[include_str!("panels.js"), include_str!("brush.js")],
    remark: "",
};

fn is_planar(scenarios: &[Scenario]) -> bool {
    scenarios[0].model.objectives().len() == 2
}

/// The columns that some plan uses. Those of one name in several scenarios are one.
#[derive(Default)]
struct Columns {
    names: Vec<String>,
    numbers: HashMap<String, usize>,
}

impl Columns {
    /// For each column of the scenario that it uses, its number on the page.
    fn number(&mut self, scenario: &Scenario) -> Vec<usize> {
        let mut is_used = vec![false; scenario.model.columns.len()];
        for end in pieces(scenario.model, scenario.front).into_iter().flat_map(|piece| piece.ends()) {
            end.solution.nonzeros().for_each(|(column, _)| is_used[column] = true);
        }
        let mut number = |label: &str| {
            *self.numbers.entry(label.into()).or_insert_with(|| {
                self.names.push(label.into());
                self.names.len() - 1
            })
        };
        column_labels(scenario.model)
            .iter()
            .zip(is_used)
            .map(|(label, used)| if used { number(label) } else { 0 })
            .collect()
    }
}

/// With no "<" in it, no name can end the script element.
fn in_script(value: &Value) -> String {
    value.to_string().replace('<', "\\u003c")
}

/// Passes on the places that can be chosen: outcomes, and the ends of segments. All at once would take far more memory
/// than the front.
fn each_place(
    scenario: &Scenario,
    scenario_number: usize,
    numbers: &[usize],
    take: &mut dyn FnMut(Value) -> io::Result<()>,
) -> io::Result<()> {
    let pieces = pieces(scenario.model, scenario.front);
    let knee = knee(scenario.model, &pieces);
    for (index, &piece) in pieces.iter().enumerate() {
        for (end, kind) in piece.ends().zip(piece.kinds(scenario.front.status)) {
            // As text, a solution costs the page nothing until it is needed.
            let mut solution = String::new();
            for (column, value) in end.solution.nonzeros() {
                let _ = match value {
                    1.0 => write!(solution, "{} ", numbers[column]),
                    _ => write!(solution, "{}:{} ", numbers[column], Shortest(value)),
                };
            }
            take(json!({
                "scenario": scenario_number, "number": index + 1, "kind": kind, "values": end.values,
                "open": end.open, "proven": piece.proven(), "solution": solution,
                "knee": knee.is_some_and(|knee| knee.0 == index && knee.1.values == end.values),
            }))?;
        }
    }
    Ok(())
}

/// For each cell of the scatter matrix, the outline of each face, as pairs of values.
fn faces(front: &Front, count: usize) -> Value {
    let cell = |pair: [usize; 2]| {
        let corners = |around: Vec<usize>| around.into_iter().map(|own| pair.map(|k| front.outcomes[own].values[k]));
        Vec::from_iter(outlines(front, pair).map(|around| Vec::from_iter(corners(around))))
    };
    json!(Vec::from_iter((1..count).flat_map(|up| (0..up).map(move |across| cell([across, up])))))
}

/// What the scripts read, as one JSON object.
fn write_data(scenarios: &[Scenario], out: &mut dyn Write) -> io::Result<()> {
    let (model, mut columns, mut listed, mut comma) = (scenarios[0].model, Columns::default(), Vec::new(), "");
    write!(out, "{{\"places\":[")?;
    let mut write_place = |place| write!(out, "{}{}", std::mem::replace(&mut comma, ","), in_script(&place));
    for (index, (scenario, colour)) in scenarios.iter().zip(COLOURS).enumerate() {
        each_place(scenario, index, &columns.number(scenario), &mut write_place)?;
        let regions = is_planar(scenarios).then(|| Band::new(scenario.model, scenario.front, &[]).regions_as_json());
        let name = if scenarios.len() > 1 { scenario.name } else { "" };
        let faces = (!scenario.front.faces.is_empty()).then(|| faces(scenario.front, model.objectives().len()));
        listed.push(json!({ "name": name, "colour": colour, "regions": regions, "faces": faces }));
    }
    let signs: Vec<f64> = model.objectives().iter().map(|objective| objective.sense.sign()).collect();
    let axes = if is_planar(scenarios) { shared_axes(scenarios).to_vec() } else { axes_of_all(scenarios) };
    let rest = json!({
        "objectives": objective_labels(model), "headings": summary::headings(model), "signs": signs,
        "home": Vec::from_iter(axes.iter().map(|axis| [axis.low, axis.high])),
        "scenarios": listed, "columns": columns.names,
    });
    write!(out, "],{}", in_script(&rest).trim_start_matches('{'))
}

pub fn write(scenarios: &[Scenario], out: &mut dyn Write) -> io::Result<()> {
    let (title, picture) = (title(scenarios), if is_planar(scenarios) { PLOT } else { PANELS });
    writeln!(out, "{HEAD}\n<title>{title}</title>\n<style>\n{}</style>", include_str!("style.css"))?;
    writeln!(out, "<header>\n<h1>{title}</h1>")?;
    for Scenario { name, front, .. } in scenarios {
        let name = if scenarios.len() > 1 { format!("{name}: ") } else { String::new() };
        let guarantee = summary::guarantee(front).map(|text| format!(" {text}{}", picture.remark));
        writeln!(out, "<p>{}</p>", escaped(&(name + &summary::status(front) + &guarantee.unwrap_or_default())))?;
    }
    writeln!(out, "</header>\n{}", include_str!("body.html").replace(PLACE_OF_PICTURE, picture.html))?;
    write!(out, "<script id=\"data\" type=\"application/json\">")?;
    write_data(scenarios, out)?;
    writeln!(out, "</script>")?;
    writeln!(
        out,
        "<script>\n\"use strict\";\n{}</script>\n</html>",
        [&[FIRST_SCRIPTS], picture.scripts, &LAST_SCRIPTS].concat().join("\n")
    )
}
