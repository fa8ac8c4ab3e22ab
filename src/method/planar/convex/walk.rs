//! Walks along the exact front, and closes the strip under each edge that is proven.

use std::sync::Mutex;

use super::{Convex, chain};
use crate::engine::{Count, Edge, End, LinearSolver, Meter, lock};
use crate::front::{Line, NO_LIMIT, Piece, Point, Span, dot};
use crate::method::planar::hull::Hull;
use crate::method::run::schedule;

/// With several threads, the front is cut into this many stretches for each.
const STRETCHES_A_THREAD: usize = 6;

struct Stretch<'a> {
    /// The slopes, or weights of the second objective, at which it starts and ends.
    slopes: [f64; 2],
    /// Once it has begun: its solver, and the vertex at which that stands.
    walker: Option<(LinearSolver<'a>, Point)>,
}

pub struct Walks<'c, 'a> {
    convex: &'c Convex<'a>,
    /// Those that no thread has in hand. The last goes first.
    waiting: Mutex<Vec<Stretch<'a>>>,
}

impl<'c, 'a> Walks<'c, 'a> {
    /// The front near a vertex of the known hull has slopes between those of the chords beside it.
    pub fn new(convex: &'c Convex<'a>) -> Self {
        let hull = Hull::new(convex.state.run.problem, &convex.state.archive()).vertices;
        let regions = convex.unfinished(0.0);
        let chords = hull.windows(2).map(|ends| Span { from: ends[0], to: ends[1] }.normal());
        let slopes = Vec::from_iter([0.0].into_iter().chain(chords.map(|[a, b]| b / a)).chain([f64::INFINITY]));
        let is_open_near = |&index: &usize| {
            let from = index.checked_sub(1).map_or(f64::NEG_INFINITY, |before| hull[before][0]);
            let to = hull.get(index + 1).map_or(f64::INFINITY, |after| after[0]);
            regions.iter().any(|region| region.best[0] < to && from < region.worst[0])
        };
        let (open, threads) = (Vec::from_iter((0..hull.len()).filter(is_open_near)), convex.state.run.control.threads);
        let longest = if threads > 1 { open.len().div_ceil(STRETCHES_A_THREAD * threads) } else { open.len() };
        let runs = open.chunk_by(|a, b| a + 1 == *b).flat_map(|run| run.chunks(longest));
        let stretch =
            |run: &[usize]| Stretch { slopes: [slopes[run[0]], slopes[run[run.len() - 1] + 1]], walker: None };
        Self { convex, waiting: Mutex::new(runs.rev().map(stretch).collect()) }
    }

    /// Walks until the run has done this much work in all. True if there is no more to walk, or the run has stopped.
    pub fn go_on(&self, until: u64, meter: &mut Meter) -> bool {
        let control = meter.control;
        let step = |meter: &mut Meter| {
            let mut stretch = (control.count(Count::Work) < until).then(|| lock(&self.waiting).pop()).flatten()?;
            // What a failed walk leaves open is for the sandwich method.
            if self.walk(&mut stretch, until, meter) == Ok(false) {
                lock(&self.waiting).push(stretch);
            }
            Some(1)
        };
        schedule::run(&step, control.threads, control.threads > 1, meter);
        lock(&self.waiting).is_empty()
    }

    /// True at the end of the stretch.
    fn walk(&self, stretch: &mut Stretch<'a>, until: u64, meter: &mut Meter) -> Result<bool, End> {
        let (state, resolutions) = (self.convex.state, self.convex.state.resolutions());
        let (solver, vertex) = match &mut stretch.walker {
            Some(walker) => walker,
            empty => {
                let mut solver = self.convex.new_solver();
                let support = solver.begin_walk(stretch.slopes[0], meter)?;
                state.run.shared.planar().prefer(Piece::point(&support.point));
                state.add_bound(NO_LIMIT, Line { weights: [1.0, stretch.slopes[0]], level: support.level });
                empty.insert((solver, support.point))
            }
        };
        while meter.control.count(Count::Work) < until {
            let Some(Edge { end, line }) = solver.next_edge(meter)? else { return Ok(true) };
            // Interior solutions may lie on the edge but for noise, and would cut it into slivers.
            state.run.shared.planar().prefer(chain::edge(state, vertex, &end));
            let [from, to] = [vertex.at, end.at].map(|at| resolutions.better(at));
            if dot(line.weights, from).max(dot(line.weights, to)) <= line.level {
                state.close_strip(from[0], to[0]);
            }
            *vertex = end;
            if line.weights[1] > stretch.slopes[1] || to[0] >= self.convex.strip.worst[0] {
                return Ok(true);
            }
        }
        Ok(false)
    }
}
