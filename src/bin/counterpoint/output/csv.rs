//! A front as CSV: a line for each outcome, and for each end of a segment. A vertex lists the numbers of its faces.

use std::borrow::Cow;
use std::io::{self, Write};

use counterpoint::format::{Shortest, column_labels, objective_labels};
use counterpoint::present::pieces::{Piece, pieces};
use counterpoint::{Front, Model};

/// A name as a cell that a spreadsheet takes for text, and never for a formula.
pub fn text_cell(name: &str) -> Cow<'_, str> {
    let is_formula = name.trim_start().starts_with(['=', '+', '-', '@']) || name.starts_with(['\t', '\r']);
    if is_formula || name.starts_with(|c: char| c.is_ascii_digit()) || name.contains([',', ';', '"', '\n', '\r', '\t'])
    {
        format!("\"{}{}\"", if is_formula { "'" } else { "" }, name.replace('"', "\"\"")).into()
    } else {
        name.into()
    }
}

pub fn write(model: &Model, front: &Front, solutions: bool, out: &mut dyn Write) -> io::Result<()> {
    let columns = if solutions { column_labels(model) } else { Vec::new() };
    objective_labels(model).iter().try_for_each(|label| write!(out, "{},", text_cell(label)))?;
    write!(out, "supported,proven,weight_low,weight_high,segment,open")?;
    let mut faces = vec![Vec::new(); if front.faces.is_empty() { 0 } else { front.outcomes.len() }];
    for (face, number) in front.faces.iter().zip(1..) {
        face.vertices.iter().for_each(|&vertex| faces[vertex].push(format!("{number}")));
    }
    if !faces.is_empty() {
        write!(out, ",on_faces")?;
    }
    columns.iter().try_for_each(|label| write!(out, ",{}", text_cell(label)))?;
    writeln!(out)?;
    for (piece, number) in pieces(model, front).into_iter().zip(1..) {
        for end in piece.ends() {
            end.values.iter().try_for_each(|&value| write!(out, "{},", Shortest(value)))?;
            match piece {
                Piece::Point(outcome) => {
                    write!(out, "{},{},", outcome.supported, outcome.proven)?;
                    match outcome.weight_range {
                        Some(range) => write!(out, "{},{},,", Shortest(range.low), Shortest(range.high))?,
                        None => write!(out, ",,,")?,
                    }
                }
                Piece::Segment(segment) => write!(out, ",{},,,{number},{}", segment.proven, end.open)?,
            }
            faces.get(number - 1).map_or(Ok(()), |own| write!(out, ",{}", own.join(" ")))?;
            if solutions {
                end.solution
                    .to_dense(columns.len())
                    .into_iter()
                    .try_for_each(|value| write!(out, ",{}", Shortest(value)))?;
            }
            writeln!(out)?;
        }
    }
    Ok(())
}
