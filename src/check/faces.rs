//! A front with faces. It misses nothing if its faces make up the nondominated part of its vertices' hull, and no
//! solution lies under a facet of that hull.

use std::collections::BTreeSet;
use std::time::Instant;

use super::facets::{Facet, facets};
use super::gaps::GapSearch;
use super::margins::{Margin, trusted_margins};
use super::{Finding, general};
use crate::front::general::Vector;
use crate::present::mixes::has_mix;
use crate::present::pieces::{Piece, minimised};
use crate::present::summary;
use crate::present::text::{counted, percent};
use crate::{Error, Front, Model, Run, Sense, Status};

fn centre(points: &[Vector], among: &[usize]) -> Vector {
    Vector::from_fn(points[0].len(), |k| among.iter().map(|&own| points[own][k] / among.len() as f64).sum())
}

fn vertices(model: &Model, front: &Front) -> Vec<Vector> {
    front.outcomes.iter().map(|outcome| minimised(model, &outcome.values)).collect()
}

fn moved(at: &Vector, margins: &[Margin], sign: f64) -> Vector {
    Vector::from_fn(at.len(), |k| at[k] + sign * margins[k].at(at[k]))
}

/// Whether mixes are solutions, and no face lies above the hull.
pub(super) fn shapes(model: &Model, front: &Front, pieces: &[Piece]) -> Finding {
    let (points, margins) = (vertices(model, front), trusted_margins(model, pieces));
    let is_convex = model.is_linear() && !model.has_integers();
    let mut faults =
        Vec::from_iter((!is_convex).then(|| "the model is no linear program, so a mix is no solution".into()));
    let is_dominated = general::is_above_hull(&points);
    for (face, number) in front.faces.iter().zip(1..) {
        if is_dominated(&moved(&centre(&points, &face.vertices), &margins, -1.0)) {
            faults.push(format!("face {number}: a mix of other outcomes dominates its centre"));
        }
    }
    Finding::new("faces", "each lies on the hull of the outcomes", faults)
}

/// The sets of vertices on a facet whose centre no listed face reaches.
fn unlisted(front: &Front, points: &[Vector], facets: &[Facet], margins: &[Margin]) -> Vec<String> {
    let mut faces_at = vec![Vec::new(); points.len()];
    front.faces.iter().for_each(|face| face.vertices.iter().for_each(|&own| faces_at[own].push(&face.vertices)));
    let (mut left, mut faults) = (BTreeSet::from_iter(facets.iter().map(|facet| facet.points.clone())), Vec::new());
    let mut seen = left.clone();
    while let Some(set) = left.pop_first() {
        if set.len() < 2 || faces_at[set[0]].iter().any(|face| set.iter().all(|own| face.contains(own))) {
            continue;
        }
        let limits = moved(&centre(points, &set), margins, 1.0);
        let near = set.iter().flat_map(|&own| faces_at[own].iter().copied());
        let mut faces = near.chain(front.faces.iter().map(|face| &face.vertices));
        if !faces.any(|face| has_mix(&Vec::from_iter(face.iter().map(|&own| points[own])), &limits)) {
            let numbers = Vec::from_iter(set.iter().map(|own| format!("#{}", own + 1)));
            faults.push(format!("no face covers the mixes of {}", numbers.join(", ")));
        }
        let parts = (0..set.len()).map(|left_out| [&set[..left_out], &set[left_out + 1..]].concat());
        left.extend(parts.filter(|part| seen.insert(part.clone())));
    }
    faults
}

/// An outcome z is within the gap of y if y is at most the limit `max(z / (1 - gap), z / (1 + gap))` in each objective.
struct Limits {
    /// The model, with one objective in place of its own.
    lp: Model,
    /// Each limit, as a function of the columns of `lp`, whose least value it is.
    costs: Vec<Vec<(usize, f64)>>,
    constants: Vector,
}

fn limits(model: &Model, gap: f64) -> Result<Limits, Error> {
    let (mut lp, mut costs, mut constants) = (model.clone(), Vec::new(), Vec::new());
    lp.objectives.clear();
    for objective in model.objectives() {
        let sign = objective.sense.sign();
        let own =
            Vec::from_iter(objective.costs.iter().map(|cost| sign * cost).enumerate().filter(|cost| cost.1 != 0.0));
        let mut limit = Vec::from_iter(own.iter().map(|&(column, cost)| (column, cost / (1.0 - gap))));
        if gap > 0.0 {
            // What a negative value adds to the first of the two.
            let below = lp.add_column("", 0.0, f64::INFINITY, false, &[])?;
            lp.add_row("", -sign * objective.constant, f64::INFINITY, &[own, vec![(below, 1.0)]].concat())?;
            limit.push((below, 1.0 / (1.0 - gap) - 1.0 / (1.0 + gap)));
        }
        costs.push(limit);
        constants.push(sign * objective.constant / (1.0 - gap));
    }
    lp.add_objective("", Sense::Minimise, &[])?;
    Ok(Limits { lp, costs, constants: constants[..].into() })
}

pub(super) fn check(model: &Model, front: &Front, pieces: &[Piece], how: &mut GapSearch) -> Result<Finding, Error> {
    search(model, front, pieces, 0.0, how)
}

pub(super) fn search_beyond(
    model: &Model,
    front: &Front,
    pieces: &[Piece],
    gap: f64,
    how: &mut GapSearch,
) -> Result<Finding, Error> {
    let finding = match (0.0..1.0).contains(&gap) {
        true => search(model, front, pieces, gap, how)?,
        false => Finding {
            doubts: vec!["with faces, only a gap from 0 to under 100% can be checked".into()],
            ..Finding::new("", "", Vec::new())
        },
    };
    Ok(Finding { subject: "front gap", ..finding })
}

/// Searches under each facet for an outcome beyond the `gap`. Subtracts the time that it uses from the limit in the
/// settings.
fn search(model: &Model, front: &Front, pieces: &[Piece], gap: f64, how: &mut GapSearch) -> Result<Finding, Error> {
    let (points, margins, began) = (vertices(model, front), trusted_margins(model, pieces), Instant::now());
    let mut finding = Finding::new("completeness", "", Vec::new());
    let GapSearch { settings, cancel, listener } = how;
    let limit = settings.time_limit;
    let time_left = || limit.map(|limit| (limit - began.elapsed().as_secs_f64()).max(0.0));
    let end = || if cancel.is_cancelled() { "it was cancelled" } else { "the time ran out" };
    let Some(facets) = facets(&points, &|| !cancel.is_cancelled() && time_left() != Some(0.0)) else {
        return Ok(Finding { doubts: vec![format!("{} before the hull was known", end())], ..finding });
    };
    finding.faults = unlisted(front, &points, &facets, &margins);
    let Limits { mut lp, costs, constants } = limits(model, gap)?;
    for (searched, Facet { weights, points: own }) in facets.iter().enumerate() {
        listener.searching(searched + 1, facets.len());
        let sum = &mut lp.objectives[0];
        sum.costs.fill(0.0);
        sum.constant = weights.dot(&constants);
        for (costs, weight) in costs.iter().zip(&**weights) {
            costs.iter().for_each(|&(column, cost)| sum.costs[column] += weight * cost);
        }
        settings.time_limit = time_left();
        let found = Run::new(&lp, settings).strict().cancel(cancel).solve()?;
        let levels = own.iter().map(|&own| weights.dot(&moved(&points[own], &margins, -1.0)));
        let (place, level) = (format!("under facet {}", searched + 1), levels.fold(f64::INFINITY, f64::min));
        match (found.outcomes.first(), found.status) {
            (Some(best), _) if best.values[0] < level => {
                let values = model.objectives().iter().map(|objective| {
                    let terms = best.solution.nonzeros().filter_map(|(j, value)| Some(objective.costs.get(j)? * value));
                    objective.constant + terms.sum::<f64>()
                });
                let point = summary::point(model, &Vec::from_iter(values));
                finding.faults.push(format!("{place}: the front misses a solution with {point}"));
            }
            (_, Status::Optimal) => {}
            (_, Status::Unbounded) if weights.iter().filter(|&&weight| weight > 0.0).count() == 1 => {
                finding.faults.push(format!("{place}: an objective is unbounded"))
            }
            (_, Status::TimeLimit | Status::Cancelled) => {
                finding.doubts.push(format!("{} with {} left", end(), counted(facets.len() - searched, "facet")));
                break;
            }
            _ => finding.doubts.push(format!("{place}: {}", summary::status(&found))),
        }
    }
    settings.time_limit = time_left();
    let beyond = if gap > 0.0 { format!("more than {} ", percent(gap)) } else { String::new() };
    finding.claim = format!("no solution lies {beyond}under any of {}", counted(facets.len(), "facet"));
    Ok(finding)
}
