//! Is anything missing? Each gap in the front becomes a plain MILP that must be infeasible.

use super::exact::common_divisor;
use super::{Finding, Listener, general};
use crate::front::general::Vector;
use crate::present::pieces::{Piece, minimised};
use crate::present::summary;
use crate::present::text::{counted, rounded};
use crate::{Cancel, Engine, Error, Front, Model, Run, Settings, Status};

const SUBJECT: &str = "completeness";
const CBC: &str = "Cbc";
const NATIVE: &str = "the native engine";
/// An engine cannot tell apart values closer than this share of an objective's scale.
const RESOLUTION: f64 = 1e-6;
/// Nor can a sum of doubles tell apart values closer than this share.
const ROUNDING: f64 = 1e-13;

/// The half-space `weights . values <= level`, with the objectives minimised.
struct Limit {
    weights: Vector,
    level: f64,
}

impl Limit {
    /// Better than `point` in one objective, by its margin.
    fn under(point: &[f64], index: usize, margins: &[f64]) -> Self {
        Self { weights: Vector::unit(margins.len(), index), level: point[index] - margins[index] }
    }
}

struct Gap {
    place: String,
    limits: Vec<Limit>,
}

/// How much better than a known value another must be.
#[derive(Clone, Copy)]
struct Margin {
    /// To differ at all.
    least: f64,
    /// For an engine to be trusted when it finds nothing.
    trusted: f64,
    /// Whether the trusted margin leaves no value out.
    is_exact: bool,
}

fn margin(model: &Model, pieces: &[Piece], index: usize) -> Margin {
    let exact = |margin| Margin { least: margin, trusted: margin, is_exact: true };
    let objective = &model.objectives()[index];
    let costs = || model.columns().iter().zip(&objective.costs).filter(|item| *item.1 != 0.0);
    let Some(largest_cost) = costs().map(|item| item.1.abs()).reduce(f64::max) else { return exact(1.0) };
    let sizes = pieces.iter().flat_map(|piece| piece.ends()).map(|end| (end.values[index] - objective.constant).abs());
    let size = sizes.fold(largest_cost, f64::max);
    let step = costs().all(|item| item.0.integer).then(|| common_divisor(costs().map(|item| *item.1)));
    let noise = ROUNDING * size + 4.0 * f64::EPSILON * objective.constant.abs();
    let least = step.map_or(RESOLUTION * size, |step| 0.9 * step).max(noise);
    let trusted = least.max(RESOLUTION * largest_cost);
    Margin { least, trusted, is_exact: step.is_some_and(|step| trusted < step) }
}

fn margins(model: &Model, pieces: &[Piece]) -> Vec<Margin> {
    (0..model.objectives().len()).map(|index| margin(model, pieces, index)).collect()
}

/// Between them, the gaps hold every point that no part of the front dominates or equals.
fn gaps(model: &Model, pieces: &[Piece], margins: &[f64]) -> Vec<Gap> {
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
            let (down, right) = (from[1] - to[1], to[0] - from[0]);
            let weights = Vector::from_iter([down / (down + right), right / (down + right)]);
            let level = weights[0] * (from[0] - margins[0]) + weights[1] * (from[1] - margins[1]);
            let limits = vec![better(0, &segment.to), better(1, &segment.from), Limit { weights, level }];
            gaps.push(Gap { place: format!("under #{}", next + 1), limits });
        }
    }
    gaps
}

fn boxes(points: &[Vector], margins: &[f64]) -> Vec<Gap> {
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
pub struct Search<'a> {
    pub settings: Settings,
    pub cancel: &'a Cancel,
    pub listener: &'a mut dyn Listener,
}

pub(super) fn check(model: &Model, front: &Front, pieces: &[Piece], how: &mut Search) -> Result<Finding, Error> {
    if front.status == Status::Unbounded {
        let doubts = vec!["an unbounded model has no front to compare with".into()];
        return Ok(Finding { doubts, ..Finding::new(SUBJECT, "", Vec::new()) });
    }
    let margins = margins(model, pieces);
    let (trusted, least): (Vec<_>, Vec<_>) = margins.iter().map(|margin| (margin.trusted, margin.least)).unzip();
    let mut finding = search(model, &gaps(model, pieces, &trusted), &trusted, how)?;
    if !pieces.is_empty() && !margins.iter().all(|margin| margin.is_exact) {
        let sizes = Vec::from_iter(trusted.iter().map(|&margin| rounded(margin, 2).0));
        finding.claim += &format!(" that is better by at least {}", summary::point(model, &sizes));
    }
    // Closer in, finding nothing proves little, but a solution that is found is still a fault.
    if least != trusted && finding.faults.is_empty() {
        how.settings.engine = Engine::Native;
        finding.faults = search(model, &gaps(model, pieces, &least), &least, how)?.faults;
    }
    Ok(finding)
}

/// Searches all that the points would not dominate if each were better by `share` of its values.
pub(super) fn beyond(model: &Model, pieces: &[Piece], share: f64, how: &mut Search) -> Result<Finding, Error> {
    let margins = Vec::from_iter(margins(model, pieces).iter().map(|margin| margin.trusted));
    let mut points = general::points(model, pieces);
    points.iter_mut().flat_map(|point| point.iter_mut()).for_each(|value| *value -= share * value.abs());
    // The points have left the steps of their objectives, so only the engine's resolution is spared.
    let size = |k: usize| points.iter().map(|point| point[k].abs()).fold(0.0, f64::max);
    let margins =
        Vec::from_iter(margins.iter().enumerate().map(|(k, margin)| margin.min(RESOLUTION * size(k).max(1.0))));
    search(model, &boxes(&points, &margins), &margins, how)
}

/// Takes the time that it uses off the limit in the settings.
fn search(model: &Model, gaps: &[Gap], margins: &[f64], how: &mut Search) -> Result<Finding, Error> {
    let Search { settings, cancel, listener } = how;
    let (mut finding, mut proven_by_cbc) = (Finding::new(SUBJECT, "", Vec::new()), 0);
    for (searched, gap) in gaps.iter().enumerate() {
        listener.searching(searched + 1, gaps.len());
        let found = Run::new(&confined(model, &gap.limits)?, settings).strict().cancel(cancel).solve()?;
        settings.time_limit = settings.time_limit.map(|limit| (limit - found.statistics.seconds).max(0.0));
        // Even when Cbc is asked for, the native engine settles what its presolve can and what Cbc cannot.
        let (place, by_cbc) = (&gap.place, found.statistics.cbc_subproblems > 0);
        let engine = if by_cbc { CBC } else { NATIVE };
        match (found.outcomes.first(), found.status) {
            (Some(outcome), _) if is_inside(model, gap, &outcome.values, margins) => {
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
fn is_inside(model: &Model, gap: &Gap, values: &[f64], margins: &[f64]) -> bool {
    let point = minimised(model, values);
    let weighted =
        |limit: &Limit| (0..margins.len()).map(|k| limit.weights[k] * (point[k] - margins[k] / 2.0)).sum::<f64>();
    gap.limits.iter().all(|limit| weighted(limit) <= limit.level)
}
