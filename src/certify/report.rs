//! What a certificate proves, in words.

use std::path::Path;

use counterpoint_checker::{Gap, Statement};
use dashu_ratio::RBig;

use super::numbers::{decimal, nearest};
use super::{SUBJECT, Setback};
use crate::check::Finding;
use crate::format::{Shortest, objective_labels};
use crate::front::Solution;
use crate::model::{Model, Objective, Sense};
use crate::present::summary;
use crate::present::text::{counted, percent, printable, rounded};

/// What holds if all gaps are certified.
pub fn finding(model: &Model, statement: &Statement, is_certified: &[bool]) -> Finding {
    let Statement { points, margins, front_gap, .. } = statement;
    let mut claim = match margins.len() {
        _ if points.is_empty() => "the model has no solution".into(),
        _ if !front_gap.is_zero() => format!("no solution is beyond a front gap of {}", percent(nearest(front_gap))),
        2.. => "no solution is beyond the front".into(),
        _ => "no solution is better".into(),
    };
    let labelled = objective_labels(model).into_iter().zip(margins).filter(|item| !item.1.absolute.is_zero());
    let margins = Vec::from_iter(labelled.filter(|_| !points.is_empty()).map(|(label, margin)| {
        let share = if margin.relative.is_zero() {
            String::new()
        } else {
            format!(" + {:e} of its value", nearest(&margin.relative))
        };
        format!("{}{share} in {}", Shortest(nearest(&margin.absolute)), printable(&label))
    }));
    if !margins.is_empty() {
        claim += &format!(" by more than {}", margins.join(", and "));
    }
    claim += &format!("; {} proven", counted(is_certified.len(), "gap"));
    let mut finding = Finding::new(SUBJECT, claim, Vec::new());
    let inexact = Vec::from_iter(points.iter().map(|point| &point.violation).filter(|violation| !violation.is_zero()));
    finding.notes.extend(inexact.iter().max().map(|most| {
        let (count, most) = (inexact.len(), rounded(nearest(most), 2));
        let share = format!("{count} of the front's {}", counted(points.len(), "solution"));
        format!("not exactly feasible in the model's own decimals: {share}, by up to {most}")
    }));
    finding
}

/// Says what became of the gaps that are not certified. Returns the solutions that the front misses.
pub fn add_setbacks(
    finding: &mut Finding,
    model: &Model,
    gaps: &[Gap],
    is_certified: &[bool],
    setbacks: &[Option<Setback>],
    stop: &str,
) -> Vec<(Vec<f64>, Solution)> {
    let (mut missed, mut unfinished) = (Vec::<(Vec<f64>, Solution)>::new(), Vec::new());
    for gap in (0..gaps.len()).filter(|&gap| !is_certified[gap]) {
        let place = format!("gap {gap}{}", limits(model, &gaps[gap]));
        match setbacks.get(gap).and_then(Option::as_ref) {
            Some(Setback::Missed(point)) => {
                let values = Vec::from_iter(model.objectives().iter().map(|objective| value(objective, point)));
                finding
                    .faults
                    .push(format!("{place}: the front misses a solution with {}", summary::point(model, &values)));
                if missed.iter().all(|known| known.0 != values) {
                    missed.push((values, Solution::from_dense(point)));
                }
            }
            Some(Setback::Precision) => finding.doubts.push(format!("{place}: double precision could not decide")),
            None => unfinished.push(format!("{place}: {stop}")),
        }
    }
    finding.doubts.extend(unfinished);
    let certified = is_certified.iter().filter(|&&own| own).count();
    finding
        .notes
        .extend((certified < gaps.len()).then(|| format!("certified: {certified} of {}", counted(gaps.len(), "gap"))));
    missed
}

pub fn export(folder: &Path, written: usize, wanted: usize) -> Finding {
    let files = counted(written, "file");
    let mut finding = Finding::new("VIPR", format!("{files} in {}", folder.display()), Vec::new());
    finding.doubts.extend((written < wanted).then(|| format!("it was cancelled after {files}")));
    finding
}

fn value(objective: &Objective, point: &[f64]) -> f64 {
    let terms = objective.costs.iter().zip(point).filter(|term| *term.0 != 0.0 && *term.1 != 0.0);
    nearest(&terms.fold(decimal(objective.constant), |sum, (&cost, &value)| sum + decimal(cost) * decimal(value)))
}

/// The box around a gap, in the model's own terms.
fn limits(model: &Model, gap: &Gap) -> String {
    let limits =
        model.objectives().iter().zip(objective_labels(model)).enumerate().filter_map(|(k, (objective, label))| {
            let sides: Option<Vec<&RBig>> = gap.vertices.iter().map(|vertex| vertex[k].as_ref()).collect();
            let limit = objective.sense.sign() * nearest(sides?.into_iter().max()?) + objective.constant;
            let relation = if objective.sense == Sense::Minimise { "<=" } else { ">=" };
            Some(format!("{} {relation} {}", printable(&label), rounded(limit, 10)))
        });
    Some(Vec::from_iter(limits))
        .filter(|limits| !limits.is_empty())
        .map_or(String::new(), |own| format!(" ({})", own.join(", ")))
}
