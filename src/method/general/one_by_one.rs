//! Finds Pareto outcomes one at a time, each by a Chebyshev norm along the diagonal of the largest remaining box.

use super::worker::Worker;
use crate::engine::{End, lock};
use crate::front::general::{ManyPoint, OpenBoxes, Vector};

/// The rounds of bisection under `max_outcomes`, where an outcome need only be near the diagonal.
const ROUNDS_FOR_A_SPREAD: usize = 2;

/// Chooses `max_outcomes` outcomes, or else all.
pub fn choose(worker: &mut Worker) -> Result<(), End> {
    let (state, most) = (worker.state, worker.state.run.settings.max_outcomes);
    let (Some((utopia, ends)), exact) = (worker.ends()?, state.run.problem.margin(0.0)) else {
        state.cover().close(&[state.anywhere()]);
        return Ok(());
    };
    let mut boxes = OpenBoxes::everything(state.width());
    let has_enough = || most.is_some_and(|most| lock(&state.chosen).len() >= most);
    for end in ends.into_iter().take_while(|_| !has_enough()) {
        let point = worker.undominated(end)?;
        let is_as_good =
            |known: &ManyPoint| (0..state.width()).all(|k| exact.resolutions[k].meets(known.at[k], point.at[k]));
        if !lock(&state.chosen).iter().any(is_as_good) {
            boxes.exclude(&point.at, |_, _| true);
            state.choose(point);
        }
    }
    while !has_enough() {
        let ranges = state.ranges();
        let shares = |corner: &[f64]| {
            Vector::from_fn(corner.len(), |k| ((corner[k] - utopia[k]) / ranges[k]).clamp(f64::EPSILON, 1.0))
        };
        let largest = boxes.tree.least(1, |_, nadir| -shares(nadir).iter().product::<f64>(), |_, _| true);
        let Some(corner) = largest.first().map(|found| Vector::from(found.1)) else { break };
        let weights = shares(&corner).zip(&ranges, |share, range| 1.0 / (share * range));
        let rounds = most.map_or(usize::MAX, |_| ROUNDS_FOR_A_SPREAD);
        let Some(point) = worker.nearest(&utopia, &weights, &exact.attainable(&corner), rounds)? else {
            boxes.tree.retain_at_most(&corner, |_, _| false);
            state.cover().close(&[corner]);
            continue;
        };
        worker.meter.work += boxes.exclude(&point.at, |_, _| true) as u64;
        if boxes.reaches(&corner) {
            return Err(End::Failed(
                "there are too many boxes to search one by one; the default method has no such limit".into(),
            ));
        }
        state.choose(point);
    }
    Ok(())
}
