//! The payoff table: the best outcome for each objective, and the range of each over the front.

use super::pieces::{Piece, extremes, minimised};
use super::summary::headings;
use super::text::{printable, rounded};
use crate::format::objective_labels;
use crate::model::Model;

/// Its lines, aligned. Among outcomes that tie in an objective, the first is taken.
pub fn table(model: &Model, pieces: &[Piece]) -> Vec<String> {
    let row = |label: String, values: &[f64]| {
        [label].into_iter().chain(values.iter().map(|&value| rounded(value, 10).to_string())).collect()
    };
    let mut rows: Vec<Vec<String>> = vec![[vec!["Payoff table".into()], headings(model)].concat()];
    for (k, label) in objective_labels(model).iter().enumerate() {
        let value = |index: &usize| minimised(model, pieces[*index].first().values)[k];
        let best = (0..pieces.len()).min_by(|a, b| value(a).total_cmp(&value(b)));
        rows.extend(best.map(|at| row(format!("best {}: #{}", printable(label), at + 1), pieces[at].first().values)));
    }
    let extremes = extremes(model, pieces);
    for (side, label) in ["best of all", "worst of all"].into_iter().enumerate() {
        rows.push(row(label.into(), &Vec::from_iter(extremes.iter().map(|range| range[side]))));
    }
    let width = |column: usize| rows.iter().map(|row| row[column].chars().count()).max().unwrap_or(0);
    let padded = |(column, cell): (usize, &String)| {
        let padding = " ".repeat(width(column) - cell.chars().count());
        if column == 0 { format!("{cell}{padding}") } else { format!("  {padding}{cell}") }
    };
    rows.iter().map(|row| row.iter().enumerate().map(padded).collect()).collect()
}
