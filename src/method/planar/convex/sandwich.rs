//! The sandwich method (Aneja and Nair, 1979; Rote, 1992). The chords between known points lie above the front, and the
//! lines of weighted sums below it. The next sum is normal to the chord where the front gap between them is largest.

use std::sync::Mutex;
use std::sync::atomic::{AtomicBool, Ordering::Relaxed};

use super::{Convex, chain};
use crate::engine::{End, Meter, lock};
use crate::front::{Line, NO_LIMIT, Pair, Piece, dot};
use crate::method::planar::front_gap::FrontGap;
use crate::method::planar::hull::{Chord, Hull};
use crate::method::run::schedule;

/// The gap of one solve, as a share of the front gap that is asked for. If the same weights come up again, they get the next.
const ACCURACIES: [f64; 3] = [0.25, 0.02, 0.0];
/// The far end is approached by weights under which the second objective counts this many times as much as the first.
const FAR: f64 = 1e3;
/// A solve waits while one runs whose slope is within this share of its own.
const NEARLY_PARALLEL: f64 = 0.01;

#[derive(Clone, Copy)]
struct Sum {
    weights: Pair,
    /// The relative gap that it addresses.
    depth: f64,
    /// A level above this leaves no more than the gap that is asked for.
    enough: f64,
}

struct Attempt {
    weights: Pair,
    /// How many solves have been started for its weights.
    count: usize,
    is_running: bool,
}

#[derive(Default)]
struct Attempts {
    made: Vec<Attempt>,
    has_approached_far_end: bool,
}

struct Sandwich<'c, 'a> {
    convex: &'c Convex<'a>,
    gap: f64,
    attempts: Mutex<Attempts>,
    has_failed: AtomicBool,
}

/// Solves until the front gap is at most `gap`, or no weights are left that could narrow it. False if a solve fails.
pub fn refine(convex: &Convex, gap: f64, meter: &mut Meter) -> bool {
    let threads = meter.control.threads;
    let sandwich = Sandwich { convex, gap, attempts: Mutex::default(), has_failed: false.into() };
    schedule::run(&|meter| sandwich.step(meter), threads, threads > 1, meter);
    !sandwich.has_failed.into_inner()
}

impl Sandwich<'_, '_> {
    fn step(&self, meter: &mut Meter) -> Option<usize> {
        let (Convex { state, solvers, .. }, control) = (self.convex, meter.control);
        let (Sum { weights, enough, .. }, index, accuracy) = self.claim().filter(|_| !self.has_failed.load(Relaxed))?;
        let enough = if accuracy == ACCURACIES[0] { enough } else { f64::INFINITY };
        state.run.announce(&weights);
        let gap = accuracy * self.gap.min(0.1);
        match solvers.lend(|| self.convex.new_solver(), |solver| solver.minimise_until(&weights, gap, enough, meter)) {
            Ok((point, level)) => {
                point.iter().for_each(|point| state.run.shared.planar().record(Piece::point(point)));
                chain::connect(state);
                state.add_bound(NO_LIMIT, Line { weights, level });
                state.run.note_change();
            }
            // The model is feasible, so only these weights have failed.
            Err(End::Failed(_)) if state.run.shared.has_solution() => {}
            Err(_) => {
                self.has_failed.store(true, Relaxed);
                return None;
            }
        }
        lock(&self.attempts).made[index].is_running = false;
        Some(if control.has_idle_thread() { 2 } else { 1 })
    }

    /// The most urgent sum that no thread is solving, its place among the attempts, and its accuracy.
    fn claim(&self) -> Option<(Sum, usize, f64)> {
        let attempts = &mut *lock(&self.attempts);
        let mut sums = self.open_sums(attempts);
        sums.sort_by(|a, b| b.depth.total_cmp(&a.depth));
        let accuracies = &ACCURACIES[if self.gap > 0.0 { 0 } else { ACCURACIES.len() - 1 }..];
        sums.into_iter().find_map(|sum| {
            let [a, b] = sum.weights;
            let is_within = |other: Pair, share: f64| (a * other[1] - b * other[0]).abs() <= share * a * other[1];
            // A new point at the end of a chord turns it only slightly.
            if self.gap > 0.0
                && attempts.made.iter().any(|made| made.is_running && is_within(made.weights, NEARLY_PARALLEL))
            {
                return None;
            }
            let index = attempts.made.iter().position(|made| is_within(made.weights, 1e-13)).unwrap_or_else(|| {
                attempts.made.push(Attempt { weights: sum.weights, count: 0, is_running: false });
                attempts.made.len() - 1
            });
            let Attempt { count, is_running, .. } = &mut attempts.made[index];
            let accuracy = *accuracies.get(*count).filter(|_| !*is_running)?;
            (*count, *is_running) = (*count + 1, true);
            attempts.has_approached_far_end |= sum.depth == f64::MAX;
            Some((sum, index, accuracy))
        })
    }

    fn open_sums(&self, attempts: &Attempts) -> Vec<Sum> {
        let (state, regions) = (self.convex.state, self.convex.unfinished(self.gap));
        let (hull, measure) = (Hull::new(state.run.problem, &state.archive()), FrontGap::new(state.run.problem));
        let unlimited = |weights: Pair, depth: f64| Sum { weights, depth, enough: f64::INFINITY };
        let towards_far_end = |sizes: Pair| {
            let slope = FAR * sizes[0] / sizes[1];
            (slope.is_normal() && !attempts.has_approached_far_end && self.gap > 0.0)
                .then(|| unlimited([1.0, slope], f64::MAX))
        };
        let (Some(&first), Some(&last)) = (hull.vertices.first(), hull.vertices.last()) else {
            // A second thread starts where the objectives' costs weigh alike.
            let [first, second]: Pair =
                [0, 1].map(|k| state.run.problem.scales[k].costs.iter().map(|cost| cost.abs()).sum());
            let even = Some(first / second).filter(|slope| slope.is_normal() && self.gap > 0.0);
            let ends = [Some(unlimited([1.0, 0.0], f64::INFINITY)), even.map(|slope| unlimited([1.0, slope], 1.0))];
            return ends.into_iter().flatten().filter(|_| !regions.is_empty()).collect();
        };
        let mut sums = Vec::new();
        for point in regions.iter().flat_map(|region| hull.lower_points(region)) {
            let [left, right] = [first, last].map(|end| measure.improved(end, self.gap));
            if point[0] < left[0] {
                sums.push(Sum { enough: left[0].next_up(), ..unlimited([1.0, 0.0], f64::INFINITY) });
            }
            if point[1] < right[1] {
                // A weight of zero makes the hardest solve, and its plan may cost without limit.
                let is_approaching = attempts.made.iter().any(|made| made.is_running && !made.weights.contains(&0.0))
                    && hull.vertices.len() == 1;
                let end = (!is_approaching)
                    .then(|| Sum { enough: right[1].next_up(), ..unlimited([0.0, 1.0], 0.5 * f64::MAX) });
                sums.extend(towards_far_end(state.run.problem.size_at(last)).or(end));
            }
            sums.extend(self.sum_above(&hull, point));
        }
        sums
    }

    /// For the chord that is furthest above `point`, if that is by about the gap or more.
    fn sum_above(&self, hull: &Hull, point: Pair) -> Option<Sum> {
        let Chord { span, weights, depth, size } = hull.deepest_chord(point)?;
        (depth > 0.9 * self.gap).then(|| Sum {
            weights,
            depth,
            enough: dot(weights, span.from) - 0.999 * self.gap * size,
        })
    }
}
