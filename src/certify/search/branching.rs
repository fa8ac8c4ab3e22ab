//! Reliability branching (Achterberg, Koch and Martin, 2005). A gain is a fall in the room that the LP has within a gap.

use super::node::Bound;
use super::prover::Prover;
use crate::engine::fractionality;
use crate::lp::Checkpoint;
use crate::sensitivity::Gains;

/// A value this near an integer counts as one.
pub const INTEGRAL: f64 = 1e-7;
/// A product with a smaller share of the room as a factor would not tell columns apart.
const LEAST_GAIN: f64 = 1e-4;
/// A gain over a shorter move says little about a whole unit.
const LEAST_DISTANCE: f64 = 0.01;
/// A column is probed until each side has this many gains, by solves of so many iterations.
const RELIABLE: f64 = 4.0;
const PROBE_ITERATIONS: usize = 30;
/// The choice ends after this many columns in a row that are no better.
const LOOKAHEAD: usize = 8;

/// What a child needs to learn from its first solve.
#[derive(Clone, Copy)]
pub struct Lesson {
    pub gap: usize,
    bound: Bound,
    distance: f64,
    room: f64,
}

/// Pseudo-costs, as shares of the root's room. Each pair is for a new lower and a new upper bound.
#[derive(Clone)]
pub struct Brancher {
    columns: Vec<[Gains; 2]>,
    overall: [Gains; 2],
    /// The room at the root of the present tree.
    pub unit: f64,
    checkpoint: Checkpoint,
}

fn bounds_around(column: usize, value: f64) -> [Bound; 2] {
    [Bound { column, side: 0, value: value.ceil() }, Bound { column, side: 1, value: value.floor() }]
}

impl Lesson {
    pub fn new(prover: &Prover, gap: usize, bound: Bound) -> Self {
        Self { gap, bound, distance: (prover.lp.value(bound.column) - bound.value).abs(), room: prover.lp.room() }
    }
}

impl Brancher {
    pub fn new(columns: usize) -> Self {
        let (columns, overall) = (vec![Default::default(); columns], Default::default());
        Self { columns, overall, unit: 1.0, checkpoint: Checkpoint::default() }
    }

    /// `room` is None if the child has none.
    pub fn learn(&mut self, lesson: Lesson, room: Option<f64>) -> f64 {
        let gain = room.map_or(lesson.room, |room| lesson.room - room.max(0.0)).max(0.0);
        let (Bound { column, side, .. }, rate) =
            (lesson.bound, gain / (self.unit * lesson.distance.max(LEAST_DISTANCE)));
        for gains in [&mut self.columns[column][side], &mut self.overall[side]].into_iter().filter(|_| rate.is_finite())
        {
            *gains = Gains { total: gains.total + rate, count: gains.count + 1.0 };
        }
        gain
    }

    /// The bound of the first child. None if the LP's point is integral.
    pub fn choose(&mut self, prover: &mut Prover, gap: usize) -> Option<Bound> {
        let room = prover.lp.room().max(f64::MIN_POSITIVE);
        let score = |gains: [f64; 2]| gains.map(|gain| (gain / room).max(LEAST_GAIN)).iter().product::<f64>();
        let mut candidates = Vec::new();
        for &column in &prover.node.problem.integer_columns {
            let (value, [lower, upper]) = (prover.lp.value(column), prover.node.bounds[column]);
            if fractionality(value) > INTEGRAL && lower < value && value < upper {
                let gain = |bound: Bound| {
                    let mean = self.columns[column][bound.side].mean().or(self.overall[bound.side].mean());
                    mean.unwrap_or(1.0).max(LEAST_GAIN) * self.unit * (value - bound.value).abs()
                };
                let bounds = bounds_around(column, value);
                candidates.push((score(bounds.map(gain)), bounds));
            }
        }
        candidates.sort_by(|a, b| b.0.total_cmp(&a.0));
        let (mut best, mut is_saved, mut in_vain) = ((0.0, candidates.first()?.1), false, 0);
        for &(mut own, bounds) in candidates.iter().filter(|_| candidates.len() > 1) {
            if self.columns[bounds[0].column].iter().any(|gains| gains.count < RELIABLE) {
                if !std::mem::replace(&mut is_saved, true) {
                    prover.lp.save(&mut self.checkpoint);
                }
                let mut gains = [0.0; 2];
                for bound in bounds {
                    let (lesson, mut pace) = (Lesson::new(prover, gap, bound), prover.board.allow(PROBE_ITERATIONS));
                    let room = prover.lp.probe(&prover.node, bound, &self.checkpoint, &mut pace);
                    gains[bound.side] = self.learn(lesson, room);
                    if room.is_none() {
                        return Some(bound);
                    }
                }
                own = score(gains);
            }
            (best, in_vain) = if own > best.0 { ((own, bounds), 0) } else { (best, in_vain + 1) };
            if in_vain == LOOKAHEAD {
                break;
            }
        }
        Some(best.1[0])
    }
}
