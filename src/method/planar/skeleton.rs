//! Approximates the front of the LP relaxation by dichotomic search, and dives at each weight. That gives the first
//! lower bounds, and solutions all along the front, before either end is proven.

use super::state::PlanarState;
use crate::engine::{CONTINUOUS_ERROR, Criterion, Meter, Native, Subproblem};
use crate::front::{Line, NO_LIMIT, Pair, Span, dot};

const WEIGHTS: usize = 17;
/// The relative weight of the first objective at the second's end. With none, the relaxation has many ties there.
const LEAN: f64 = 0.03;
/// A dive's work is max(`LEAST_DIVE_WORK`, `DIVE_EFFORT` * the work of the longest relaxation).
const LEAST_DIVE_WORK: u64 = 60_000_000;
const DIVE_EFFORT: u64 = 3;
/// A dive ends once it is within this relative gap of the relaxation.
pub const DIVE_GAP: f64 = 3e-3;

#[derive(Default)]
pub struct Skeleton {
    solved: usize,
    /// Of the first three solves, which go from one end of the front to the other: the last one's outcome.
    outermost: Option<Pair>,
    chords: Vec<Span>,
    longest: u64,
    is_finished: bool,
    has_failed: bool,
}

impl Skeleton {
    /// Solves for one more weight. False if none is left.
    pub fn step(&mut self, native: &mut Native, state: &PlanarState, meter: &mut Meter) -> bool {
        let problem = state.run.problem;
        let (weights, chord) = match (self.solved, self.outermost) {
            (0, _) => ([1.0, 0.0], None),
            (1, Some(end)) => ([LEAN / end[0].abs().max(1.0), 1.0 / end[1].abs().max(1.0)], None),
            (2, _) if problem.range_of_single_column(1).is_none_or(|range| range[0].is_infinite()) => {
                ([0.0, 1.0], None)
            }
            _ => match self.widest_chord().filter(|_| self.solved < WEIGHTS) {
                Some(chord) => (chord.normal(), Some(chord)),
                None => {
                    self.is_finished = true;
                    return false;
                }
            },
        };
        let start = meter.work;
        self.solved += 1;
        let Some(level) = native.relaxed_bound(weights, NO_LIMIT, meter) else { return true };
        state.add_bound(NO_LIMIT, Line { weights, level });
        self.longest = self.longest.max(meter.work - start);
        let Some(at) = native.relaxed_outcome() else { return true };
        let size = dot(weights, problem.size_at(at));
        let parts = match chord {
            // The relaxation's front is straight there, as far as a dive could tell.
            Some(chord) if dot(weights, chord.from) - level < DIVE_GAP * size => Vec::new(),
            Some(chord) => vec![Span { to: at, ..chord }, Span { from: at, ..chord }],
            None => Vec::from_iter(self.outermost.replace(at).map(|from| Span { from, to: at })),
        };
        let is_slanted =
            |part: &Span| (0..2).all(|k| part.normal()[1 - k] > CONTINUOUS_ERROR * part.from[k].abs().max(1.0));
        self.chords.extend(parts.into_iter().filter(is_slanted));
        if native.makes_chains() || state.archive().len() < 4 * WEIGHTS {
            let (criterion, version) = (Criterion::Sum { weights }, state.run.shared.version());
            let dive = Subproblem { gap: DIVE_GAP, gap_offset: size - level, ..Subproblem::new(criterion) };
            native.dive(&dive, meter.work + self.dive_work(), meter);
            self.has_failed = state.run.shared.version() == version && (chord.is_some() || version == 0);
        }
        true
    }

    fn widest_chord(&mut self) -> Option<Span> {
        let area = |&index: &usize| self.chords[index].normal().iter().product::<f64>();
        let widest = (0..self.chords.len()).max_by(|a, b| area(a).total_cmp(&area(b)))?;
        Some(self.chords.swap_remove(widest))
    }

    /// Whether it has weights left, and its last dive found an outcome.
    pub fn is_promising(&self) -> bool {
        !self.is_finished && !self.has_failed
    }

    pub fn dive_work(&self) -> u64 {
        LEAST_DIVE_WORK.max(DIVE_EFFORT * self.longest)
    }
}
