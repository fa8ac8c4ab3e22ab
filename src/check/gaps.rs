//! Is anything missing? Each gap in the front becomes a plain MILP that must be infeasible.

use super::margins::{Margin, RESOLUTION, margins, trusted_margins};
use super::{Finding, Listener, general};
use crate::front::general::Vector;
use crate::present::pieces::{Piece, minimised};
use crate::present::summary;
use crate::present::text::{counted, rounded};
use crate::{Cancel, Engine, Error, Front, Model, Run, Settings, Status};

const SUBJECT: &str = "completeness";
const CBC: &str = "Cbc";
const NATIVE: &str = "the native engine";

/// The half-space `weights . values <= level`, with the objectives minimised.
struct Limit {
    weights: Vector,
    level: f64,
    /// How far `level` lies below the known outcomes.
    margin: f64,
}

impl Limit {
    /// Better than `point` in one objective, by its margin.
    fn under(point: &[f64], index: usize, margins: &[Margin]) -> Self {
        let margin = margins[index].at(point[index]);
        Self { weights: Vector::unit(margins.len(), index), level: point[index] - margin, margin }
    }
}

struct Gap {
    place: String,
    limits: Vec<Limit>,
}

/// Between them, the gaps hold every point that no part of the front dominates or equals.
fn gaps(model: &Model, pieces: &[Piece], margins: &[Margin]) -> Vec<Gap> {
    if margins.len() > 2 {
        return boxes(&general::points(model, pieces), margins);
    }
    let better = |index: usize, values: &[f64]| Limit::under(&minimised(model, values), index, margins);
    let mut gaps = Vec::new();
    let count = if model.objectives().len() == 1 { 0 } else { pieces.len() };
    for next in 0..=count {
        let (before, after) = (next.checked_sub(1).map(|index| pieces[index]), pieces.get(next));
        let place = match (before, after) {
            (None, None) => "anywhere".into(),
            (None, _) => "before #1".into(),
            (_, None) => format!("after #{next}"),
            _ => format!("between #{next} and #{}", next + 1),
        };
        let limits =
            [after.map(|piece| better(0, piece.first().values)), before.map(|piece| better(1, piece.last().values))];
        gaps.push(Gap { place, limits: limits.into_iter().flatten().collect() });
        if let Some(Piece::Segment(segment)) = after {
            let (from, to) = (minimised(model, &segment.from), minimised(model, &segment.to));
            // Each end moves by its own margins, and the edge under the segment joins them.
            let [from, to] =
                [from, to].map(|end| [0, 1].map(|k| [end[k] - margins[k].at(end[k]), margins[k].at(end[k])]));
            let (down, right) = ((from[1][0] - to[1][0]).max(0.0), (to[0][0] - from[0][0]).max(0.0));
            let weights = Vector::from_iter([down / (down + right), right / (down + right)]);
            let weighted = |end: [[f64; 2]; 2], part: usize| weights[0] * end[0][part] + weights[1] * end[1][part];
            // At a huge end, the rounding of the level would exceed the other end's margin.
            let finer = if weighted(to, 1) < weighted(from, 1) { to } else { from };
            let edge = Limit { weights, level: weighted(finer, 0), margin: weighted(finer, 1) };
            let mut limits = vec![better(0, &segment.to), better(1, &segment.from)];
            limits.extend((down + right > 0.0).then_some(edge));
            gaps.push(Gap { place: format!("under #{}", next + 1), limits });
        }
    }
    gaps
}

fn boxes(points: &[Vector], margins: &[Margin]) -> Vec<Gap> {
    let gap = |(corner, number): (&Vector, usize)| {
        let sides = (0..corner.len()).filter(|&k| corner[k].is_finite());
        Gap { place: format!("gap {number}"), limits: sides.map(|k| Limit::under(corner, k, margins)).collect() }
    };
    general::corners(points, margins.len()).iter().zip(1..).map(gap).collect()
}

fn confined(model: &Model, limits: &[Limit]) -> Result<Model, Error> {
    let mut confined = model.clone();
    for limit in limits {
        let weighted =
            || model.objectives().iter().zip(&*limit.weights).map(|(o, weight)| (o, weight * o.sense.sign()));
        let cost = |column: usize| weighted().map(|(objective, weight)| weight * objective.costs[column]).sum::<f64>();
        let entries: Vec<_> = (0..model.columns().len()).map(|j| (j, cost(j))).filter(|entry| entry.1 != 0.0).collect();
        let constant: f64 = weighted().map(|(objective, weight)| weight * objective.constant).sum();
        // Tiny costs are scaled up, or the engine's tolerance would swallow the margin.
        let scale = entries.iter().map(|entry| entry.1.abs()).reduce(f64::max).map_or(1.0, |largest| largest.min(1.0));
        let scaled: Vec<_> = entries.into_iter().map(|(column, cost)| (column, cost / scale)).collect();
        confined.add_row("", f64::NEG_INFINITY, (limit.level - constant) / scale, &scaled)?;
    }
    Ok(confined)
}

/// How the gaps are searched.
pub struct GapSearch<'a> {
    pub settings: Settings,
    pub cancel: &'a Cancel,
    pub listener: &'a mut dyn Listener,
}

pub(super) fn check(model: &Model, front: &Front, pieces: &[Piece], how: &mut GapSearch) -> Result<Finding, Error> {
    if front.status == Status::Unbounded {
        let doubts = vec!["an unbounded model has no front to compare with".into()];
        return Ok(Finding { doubts, ..Finding::new(SUBJECT, "", Vec::new()) });
    }
    let margins = margins(model, pieces);
    let (trusted, least): (Vec<_>, Vec<_>) = margins.iter().map(|margin| (margin.trusted, margin.closest)).unzip();
    let mut finding = search(model, &gaps(model, pieces, &trusted), how)?;
    if !pieces.is_empty() && !margins.iter().all(|margin| margin.is_exact) {
        let sizes = Vec::from_iter(trusted.iter().map(|margin| rounded(margin.least, 2).0));
        finding.claim += &format!(" that is better by at least {}", summary::point(model, &sizes));
        if trusted.iter().any(|margin| margin.share > 0.0) {
            finding.claim += &format!(", and by {RESOLUTION:e} of a value with continuous terms");
        }
    }
    // Inside the trusted margin, finding nothing proves little, but a solution that is found is still a fault.
    if least != trusted && finding.faults.is_empty() {
        how.settings.engine = Engine::Native;
        finding.faults = search(model, &gaps(model, pieces, &least), how)?.faults;
    }
    Ok(finding)
}

/// Searches all that the points would not dominate if each were better by `share` of its values.
pub(super) fn beyond(model: &Model, pieces: &[Piece], share: f64, how: &mut GapSearch) -> Result<Finding, Error> {
    let margins = trusted_margins(model, pieces);
    let mut points = general::points(model, pieces);
    points.iter_mut().flat_map(|point| point.iter_mut()).for_each(|value| *value -= share * value.abs());
    // The moved points are no multiples of the steps, so the margin is only the engine's resolution.
    let size = |k: usize| points.iter().map(|point| point[k].abs()).fold(0.0, f64::max);
    let spared =
        |(k, margin): (usize, &Margin)| Margin { least: margin.least.min(RESOLUTION * size(k).max(1.0)), ..*margin };
    search(model, &boxes(&points, &Vec::from_iter(margins.iter().enumerate().map(spared))), how)
}

/// Subtracts the time that it uses from the limit in the settings.
fn search(model: &Model, gaps: &[Gap], how: &mut GapSearch) -> Result<Finding, Error> {
    let GapSearch { settings, cancel, listener } = how;
    let (mut finding, mut proven_by_cbc) = (Finding::new(SUBJECT, "", Vec::new()), 0);
    for (searched, gap) in gaps.iter().enumerate() {
        listener.searching(searched + 1, gaps.len());
        let found = Run::new(&confined(model, &gap.limits)?, settings).strict().cancel(cancel).solve()?;
        settings.time_limit = settings.time_limit.map(|limit| (limit - found.statistics.seconds).max(0.0));
        // Even when Cbc is asked for, the native engine settles what its presolve can and what Cbc cannot.
        let (place, by_cbc) = (&gap.place, found.statistics.cbc_subproblems > 0);
        let engine = if by_cbc { CBC } else { NATIVE };
        match (found.outcomes.first(), found.status) {
            (Some(outcome), _) if is_inside(model, gap, &outcome.values) => {
                let point = summary::point(model, &outcome.values);
                finding.faults.push(format!("{place}: the front misses a solution with {point}"));
            }
            (Some(_), _) => finding.doubts.push(format!("{place}: {engine} cannot tell the gap from its edge")),
            (None, Status::Infeasible) => proven_by_cbc += usize::from(by_cbc),
            (None, Status::Unbounded) => finding.faults.push(format!("{place}: an objective is unbounded")),
            (None, Status::TimeLimit | Status::Cancelled) => {
                let end = if cancel.is_cancelled() { "it was cancelled" } else { "the time ran out" };
                finding.doubts.push(format!("{end} with {} left", counted(gaps.len() - searched, "gap")));
                break;
            }
            (None, _) => finding.doubts.push(format!("{place}: {}", summary::status(&found))),
        }
    }
    finding.claim = match (proven_by_cbc, gaps.len() - proven_by_cbc) {
        (0, all) => format!("{NATIVE} finds nothing in {}", counted(all, "gap")),
        (all, 0) => format!("{CBC} finds nothing in {}", counted(all, "gap")),
        (cbc, native) => {
            format!("{CBC} in {} and {NATIVE} in {} find nothing", counted(cbc, "gap"), counted(native, "gap"))
        }
    };
    Ok(finding)
}

/// Whether a point that an engine found is in the gap, and is not a known point let in by a tolerance.
fn is_inside(model: &Model, gap: &Gap, values: &[f64]) -> bool {
    let point = minimised(model, values);
    gap.limits.iter().all(|limit| limit.weights.score(&point) <= limit.level + 0.5 * limit.margin)
}
