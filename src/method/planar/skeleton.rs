//! Approximates the front of the LP relaxation by dichotomic search, and dives at each weight. That gives the first
//! lower bounds, and solutions all along the front, before either end is proven.

use std::collections::VecDeque;

use super::state::PlanarState;
use crate::engine::{CONTINUOUS_ERROR, Meter, Native};
use crate::front::{Line, NO_LIMIT, Pair, Span};

const WEIGHTS: usize = 17;
/// The relative weight of the first objective at the second's end. With none, the relaxation has many ties there.
const LEAN: f64 = 0.03;
/// A dive's work is max(`LEAST_DIVE_WORK`, `DIVE_EFFORT` * the work of the longest relaxation).
const LEAST_DIVE_WORK: u64 = 60_000_000;
const DIVE_EFFORT: u64 = 6;

#[derive(Default)]
pub struct Skeleton {
    solved: usize,
    left_end: Option<Pair>,
    chords: VecDeque<Span>,
    longest: u64,
}

impl Skeleton {
    /// Solves for one more weight. False if none is left.
    pub fn step(&mut self, native: &mut Native, state: &PlanarState, meter: &mut Meter) -> bool {
        let chord = self.chords.pop_front().filter(|_| self.solved < WEIGHTS);
        let weights = match (self.solved, self.left_end, chord) {
            (0, ..) => [1.0, 0.0],
            (1, Some(end), _) => [LEAN / end[0].abs().max(1.0), 1.0 / end[1].abs().max(1.0)],
            (2, ..) if state.run.problem.range_of_single_column(1).is_none_or(|range| range[0].is_infinite()) => {
                [0.0, 1.0]
            }
            (.., Some(chord)) => chord.normal(),
            _ => return false,
        };
        let start = meter.work;
        self.solved += 1;
        let Some(level) = native.relaxed_bound(weights, NO_LIMIT, meter) else { return true };
        state.add_bound(NO_LIMIT, Line { weights, level });
        self.longest = self.longest.max(meter.work - start);
        let Some(at) = native.relaxed_outcome() else { return true };
        let parts = match (*self.left_end.get_or_insert(at), chord) {
            (_, Some(chord)) if weights == chord.normal() => vec![Span { to: at, ..chord }, Span { from: at, ..chord }],
            (_, Some(chord)) => vec![chord],
            (from, None) => vec![Span { from, to: at }],
        };
        let is_slanted =
            |part: &Span| (0..2).all(|k| part.normal()[1 - k] > CONTINUOUS_ERROR * part.from[k].abs().max(1.0));
        if parts.iter().all(is_slanted) {
            self.chords.extend(parts);
        }
        if state.archive().len() < 4 * WEIGHTS {
            native.dive(weights, meter.work + self.dive_work(), meter);
        }
        true
    }

    pub fn dive_work(&self) -> u64 {
        LEAST_DIVE_WORK.max(DIVE_EFFORT * self.longest)
    }
}
