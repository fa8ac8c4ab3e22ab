//! A front as one HTML file that needs no network.

use std::fmt::Write as _;
use std::io::{self, Write};

use crate::format::{Shortest, column_labels, objective_labels};
use crate::{Front, Model};
use serde_json::{Value, json};

use super::svg::{self, Frame};
use crate::present::pieces::{knee, pieces};
use crate::present::summary;

const HEAD: &str = r#"<!DOCTYPE html>
<html lang="en">
<meta charset="utf-8">
<meta name="viewport" content="width=device-width, initial-scale=1">
<meta http-equiv="Content-Security-Policy" content="default-src 'none'; style-src 'unsafe-inline'; script-src 'unsafe-inline'">"#;

const CONTROLS: &str = r#"<nav>
<button id="previous" aria-label="Previous">&larr;</button>
<input id="slider" type="range" min="0" aria-label="Place along the front">
<button id="next" aria-label="Next">&rarr;</button>
</nav>
<p class="hint">Click the front, or use the arrow keys.</p>"#;

/// The places that can be chosen: outcomes, and the ends of segments.
fn data(model: &Model, front: &Front) -> Value {
    let pieces = pieces(model, front);
    let (frame, knee) = (Frame::around(model, front, &pieces), knee(&pieces));
    let (labels, mut places, mut columns) = (column_labels(model), Vec::new(), serde_json::Map::new());
    let mut is_named = vec![false; labels.len()];
    for (index, &piece) in pieces.iter().enumerate() {
        for (side, end) in piece.ends().enumerate() {
            // As text, a solution costs the page nothing until it is chosen.
            let mut solution = String::new();
            for (column, value) in end.solution.nonzeros() {
                let _ = if value == 1.0 {
                    write!(solution, "{column} ")
                } else {
                    write!(solution, "{column}:{} ", Shortest(value))
                };
                if !std::mem::replace(&mut is_named[column], true) {
                    columns.insert(column.to_string(), labels[column].as_ref().into());
                }
            }
            let kind = piece.kinds(front.status)[side];
            places.push(json!({
                "number": index + 1, "kind": kind, "values": end.values, "pixel": frame.pixel(end.values),
                "open": end.open, "proven": piece.proven(), "solution": solution,
                "knee": knee.is_some_and(|knee| knee.0 == index && knee.1.values == end.values),
            }));
        }
    }
    let signs: Vec<f64> = model.objectives().iter().map(|objective| objective.sense.sign()).collect();
    json!({ "objectives": objective_labels(model), "signs": signs, "columns": columns, "places": places })
}

pub fn write(model: &Model, front: &Front, out: &mut dyn Write) -> io::Result<()> {
    writeln!(out, "{HEAD}\n<title>{}</title>\n<style>\n{}</style>", svg::title(model), include_str!("report.css"))?;
    writeln!(out, "<main>\n<section id=\"plot\">")?;
    svg::write(model, front, out)?;
    if let Some(guarantee) = summary::guarantee(front) {
        writeln!(out, "<p>{guarantee} Better plans can lie only in the shaded band.</p>")?;
    }
    writeln!(out, "{CONTROLS}\n</section>\n<section id=\"details\" aria-live=\"polite\"></section>\n</main>")?;
    // With no "<" in it, no name can end the script element.
    let data = data(model, front).to_string().replace('<', "\\u003c");
    writeln!(out, "<script id=\"data\" type=\"application/json\">{data}</script>")?;
    writeln!(out, "<script>\n{}</script>\n</html>", include_str!("report.js"))
}
