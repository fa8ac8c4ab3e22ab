//! Which outcomes of a whole front some weighted sum prefers, by Clarkson's method (1994): each is tested against the few
//! that are known to be.

use crate::engine::{Meter, Shared, SharedManyArchive};
use crate::front::general::{ManyPoint, Vector};
use crate::front::{Front, Status};
use crate::lp::{Matrix, Simplex, Solved};

/// Each objective is scaled to this range, and weights sum to the same.
const RANGE: f64 = 1000.0;
const LEAST_WEIGHT: f64 = 1e-6 * RANGE;
/// Scores that differ by less are equal.
const TIE: f64 = 1e-11 * RANGE * RANGE;

/// For a complete front, whose outcomes are those of the archive.
pub fn flag_supported(front: &mut Front, shared: &Shared, meter: &mut Meter) {
    if front.status == Status::Complete {
        let (began, points) = (meter.begin(), shared.many.lock().points());
        let mut flags =
            Vec::from_iter(points.iter().map(|point| point.at).zip(supported(&points, &shared.many, meter)));
        flags.sort_by(|a, b| a.0.order(&b.0));
        front.outcomes.iter_mut().zip(flags).for_each(|(outcome, flag)| outcome.supported = flag.1);
        meter.end("supported-outcomes", began, 0);
    }
}

/// A flag for each of the archive's `points`. Near ones should follow each other. If the run must stop, the rest are false.
fn supported(points: &[ManyPoint], archive: &SharedManyArchive, meter: &mut Meter) -> Vec<bool> {
    let Some([best, worst]) = archive.lock().extent() else { return Vec::new() };
    let (width, scales) =
        (best.len(), worst.zip(&best, |worst, best| if worst > best { RANGE / (worst - best) } else { 0.0 }));
    let scaled = |at: &[f64]| Vector::from_fn(width, |k| (at[k] - best[k]) * scales[k]);
    // Its columns are the weights, and a level that no row's outcome scores under.
    let mut sum = Matrix::default();
    sum.push_line((0..width as u32).map(|k| (k, 1.0)));
    let lower = std::iter::repeat_n(LEAST_WEIGHT, width).chain([0.0, RANGE]).collect();
    let upper = std::iter::repeat_n(RANGE, width).chain([RANGE * RANGE, RANGE]).collect();
    let mut simplex = Simplex::new(&sum, width + 1, lower, upper);
    simplex.set_cost(width, -1.0);
    // The last weights that were tried on the whole archive, with its least score. A flat front needs no others.
    let mut last = (Vector::default(), f64::NEG_INFINITY);
    let mut is_supported = |point: &ManyPoint| {
        let own = scaled(&point.at);
        if last.0.score(&own) <= last.1 + TIE {
            return Some(true);
        }
        own.iter().enumerate().for_each(|(k, &value)| simplex.set_cost(k, value));
        while simplex.solve(TIE, meter) == Solved::Optimal {
            let weights = Vector::from(&simplex.values()[..width]);
            let rival = archive.lock().least(1, |ideal, _| weights.score(&scaled(ideal))).pop()?;
            last = (weights, rival.0);
            if weights.score(&own) <= rival.0 + TIE {
                return Some(true);
            } else if rival.0 >= simplex.values()[width] - 0.1 * TIE {
                break;
            }
            let row = Vec::from_iter(
                (0..).zip(scaled(&rival.1.at).iter().copied().chain([-1.0])).filter(|entry| entry.1 != 0.0),
            );
            simplex.add_rows([(&row[..], 0.0, f64::INFINITY)].into_iter());
        }
        Some(false)
    };
    points.iter().map(|point| is_supported(point) == Some(true)).collect()
}
