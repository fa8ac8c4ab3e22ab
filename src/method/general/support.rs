//! Flags the supported outcomes of a complete front. An outcome is unsupported if a convex combination of others, its
//! rivals, is better in every objective. As in Clarkson's method (1994), the rivals of earlier tests are tried first.

use std::collections::VecDeque;

use super::game::Game;
use crate::engine::{Meter, Shared};
use crate::front::general::{ManyArchive, Vector};
use crate::front::{Front, Status};

/// Each objective is scaled to a range of 1, and weights sum to 1.
const LEAST_WEIGHT: f64 = 1e-6;
/// Scores that differ by less than `TIE` are equal, or by less than `LOOSE_TIE` if rounding keeps a test from going on.
const TIE: f64 = 1e-11;
const LOOSE_TIE: f64 = 1e-9;
/// For each objective, the rivals that are kept between tests, and the most that one test adds.
const KEPT_RIVALS: usize = 6;
const MOST_RIVALS: usize = 100;

/// For a complete front, whose outcomes are those of the archive.
pub fn flag_supported(front: &mut Front, shared: &Shared, meter: &mut Meter) {
    if front.status == Status::Complete {
        let (began, mut outcomes) = (meter.begin(), Vec::new());
        shared.general().lock().for_each(|at| outcomes.push(Vector::from(at)));
        let Some(mut test) = SupportTest::new(&shared.general().lock()) else { return };
        let mut flags = Vec::new();
        for at in outcomes {
            // If the run must stop, the rest are not flagged. A poll may report, so the archive must not be locked.
            let may_go_on = meter.spend(std::mem::take(&mut test.work));
            flags.push((at, may_go_on && test.is_supported(&at, &shared.general().lock())));
        }
        flags.sort_unstable_by(|a, b| a.0.order(&b.0));
        front.outcomes.iter_mut().zip(flags).for_each(|(outcome, flag)| outcome.supported = flag.1);
        meter.end("supported-outcomes", began, 0);
    }
}

/// Is fastest if neighbouring outcomes are tested one after the other.
struct SupportTest {
    best: Vector,
    scales: Vector,
    /// Scaled, and the latest first.
    rivals: VecDeque<Vector>,
    /// The last weights that were tried on the whole archive, with its least score. A flat front needs no others.
    last: (Vector, f64),
    work: usize,
}

impl SupportTest {
    fn new(archive: &ManyArchive) -> Option<Self> {
        let [best, worst] = archive.extent()?;
        let scales = worst.zip(&best, |worst, best| if worst > best { 1.0 / (worst - best) } else { 0.0 });
        let last = (best.map(|_| 1.0 / best.len() as f64), f64::NEG_INFINITY);
        Some(Self { best, scales, rivals: VecDeque::new(), last, work: 0 })
    }

    /// Scales to [0, 1], and mixes a little of every objective into each, so that any weights give each at least
    /// `LEAST_WEIGHT`.
    fn scaled(&self, at: &[f64]) -> Vector {
        let shares = Vector::from_fn(at.len(), |k| (at[k] - self.best[k]) * self.scales[k]);
        let (own, common) = (1.0 - LEAST_WEIGHT * at.len() as f64, LEAST_WEIGHT * shares.iter().sum::<f64>());
        shares.map(|share| own * share + common)
    }

    fn is_supported(&mut self, at: &[f64], archive: &ManyArchive) -> bool {
        let (own, mut game) = (self.scaled(at), Game::new(at.len()));
        let mut weights = self.last.0;
        if weights.dot(&own) <= self.last.1 + TIE {
            return true;
        }
        for _ in 0..MOST_RIVALS * at.len() {
            self.work += 100 * at.len();
            let gains = |rival: &Vector| own.zip(rival, |own, rival| own - rival - 0.5 * TIE);
            let known = self.best_known(&weights).filter(|rival| weights.dot(rival) < weights.dot(&own) - LOOSE_TIE);
            if !known.is_some_and(|rival| game.add(&gains(rival))) {
                let rival = self.best_of_all(&weights, archive);
                let excess = weights.dot(&own) - weights.dot(&rival);
                if excess <= TIE || !game.add(&gains(&rival)) {
                    return excess <= LOOSE_TIE;
                }
            }
            if game.is_won() {
                break;
            }
            weights = game.weights();
        }
        false
    }

    fn best_known(&self, weights: &Vector) -> Option<&Vector> {
        let scored = self.rivals.iter().map(|rival| (weights.dot(rival), rival));
        scored.reduce(|best, next| if next.0 < best.0 { next } else { best }).map(|best| best.1)
    }

    fn best_of_all(&mut self, weights: &Vector, archive: &ManyArchive) -> Vector {
        let own = 1.0 - LEAST_WEIGHT * weights.len() as f64;
        let unscaled = weights.zip(&self.scales, |weight, scale| (own * weight + LEAST_WEIGHT) * scale);
        let score = |ideal: &[f64], _: &[f64]| {
            ideal.iter().zip(&*self.best).zip(&*unscaled).map(|((value, best), weight)| (value - best) * weight).sum()
        };
        let rival = self.scaled(&archive.least(1, score)[0].1.at);
        self.work += 1000 * weights.len();
        self.last = (*weights, weights.dot(&rival));
        self.rivals.retain(|known| *known != rival);
        self.rivals.push_front(rival);
        self.rivals.truncate(KEPT_RIVALS * weights.len());
        rival
    }
}
