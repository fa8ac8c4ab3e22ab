//! The inner and the outer approximation of a convex front, and the weighted sum to solve next (Benson, 1998; Löhne,
//! Rudloff and Ulus, 2014; Dörfler and others, 2021).
//!
//! The inner one is the hull of the known outcomes. Say that on each facet (w, b), every point y has
//! `b - G w . |y| <= level`, where the outer one proves `w . z >= level`. Then the front gap is at most G, if G < 1. For
//! otherwise some outcome z would be below `y - G |y|` for a point y of a facet, and so under that level.

use super::floors::Floors;
use crate::engine::Problem;
use crate::front::Resolution;
use crate::front::general::{ManyPoint, Plane, Vector};
use crate::method::hull::{Facet, Hull};

/// Values that differ by less than this share of the resolution differ only by rounding error.
pub const TIE: f64 = 0.01;
/// The hull rounds values to this share of the finest resolution.
const PRECISION: f64 = 1e-4;
/// The share of the gap that a solve may leave between its outcome and its bound.
const SOLVE_SHARE: f64 = 0.2;
/// A stated gap is a multiple of the inverse of this.
const GAP_STEPS: f64 = 1e9;

/// How a facet's weighted sum has been solved.
#[derive(Clone, Copy, Default, PartialEq, PartialOrd)]
enum Solved {
    #[default]
    Never,
    Roughly,
    Exactly,
}

/// What is known of a facet. All sums are by `weights`.
#[derive(Default)]
pub struct Bounds {
    /// The normal, whose largest entry is 1.
    pub weights: Vector,
    /// The largest sum on the facet.
    pub top: f64,
    /// No outcome has a smaller sum.
    pub level: f64,
    /// A lower bound on the sum of `|y|` on the facet, with y as in the model.
    size: f64,
    /// The least sum of the resolutions at one of its outcomes.
    pub noise: f64,
    /// The least and the greatest first objective of its outcomes.
    pub span: [f64; 2],
    /// How many outcomes the facet had when it was measured, and the version of the floors that gave `level`.
    outcomes: usize,
    version: usize,
    solved: Solved,
}

impl Bounds {
    /// Whether the facet is one of the front's own hull, to the resolution.
    pub fn is_closed(&self) -> bool {
        self.top - self.level <= 2.0 * self.noise
    }

    /// Rounded up. It is a proof only if it is under 1.
    pub fn gap(&self) -> f64 {
        if self.is_closed() { 0.0 } else { ((self.top - self.level) / self.size * GAP_STEPS).ceil() / GAP_STEPS }
    }

    pub fn touches(&self, strip: [f64; 2]) -> bool {
        self.span[0] <= strip[1] && strip[0] <= self.span[1]
    }

    fn catch_up(&mut self, floors: &Floors) {
        (self.level, self.version) = (self.level.max(floors.least(&self.weights)), floors.version);
    }
}

/// A weighted sum to minimise, to this relative gap.
#[derive(Clone, Copy)]
pub struct Task {
    pub weights: Vector,
    pub gap: f64,
    /// A level above this needs no outcome.
    pub enough: f64,
}

pub struct Sandwich<'a> {
    resolutions: &'a [Resolution],
    /// Where each objective is 0 in the model.
    zero: Vector,
    /// The gap that is asked for.
    pub target: f64,
    /// Only the facets that touch this interval of the first objective are refined.
    pub strip: [f64; 2],
    /// None until there is an outcome.
    hull: Option<Hull<Bounds>>,
    /// One for each outcome of the hull.
    pub points: Vec<ManyPoint>,
    pub floors: Floors,
    /// The weights that are being solved.
    taken: Vec<Vector>,
    /// The least gap proven so far. It still holds, since the hull only grows.
    proven_gap: f64,
}

impl<'a> Sandwich<'a> {
    pub fn new(problem: &'a Problem, target: f64) -> Self {
        Self {
            resolutions: &problem.all_resolutions,
            zero: problem.margin(0.0).zero,
            target,
            strip: [f64::NEG_INFINITY, f64::INFINITY],
            hull: None,
            points: Vec::new(),
            floors: Floors::new(Vector::from_fn(problem.objective_count(), |k| problem.least_value(k))),
            taken: Vec::new(),
            proven_gap: f64::INFINITY,
        }
    }

    pub fn hull(&self) -> Option<&Hull<Bounds>> {
        self.hull.as_ref()
    }

    pub fn facets(&self) -> impl Iterator<Item = &Bounds> + Clone {
        self.hull.iter().flat_map(Hull::facets).map(|facet| &facet.known)
    }

    fn facets_mut(&mut self) -> impl Iterator<Item = &mut Bounds> {
        self.hull.iter_mut().flat_map(|hull| hull.facets_mut().0).map(|facet| &mut facet.known)
    }

    /// The resolution of each objective at an outcome. One with no costs has no error.
    pub fn noise(&self, at: &[f64]) -> Vector {
        let of = |(resolution, &value): (&Resolution, _)| match resolution {
            Resolution::Step => 0.0,
            _ => resolution.at(value),
        };
        self.resolutions.iter().zip(at).map(of).collect()
    }

    /// The proven front gap.
    pub fn gap(&self) -> Option<f64> {
        Some(self.proven_gap).filter(|&gap| gap < 1.0)
    }

    pub fn is_exact(&self) -> bool {
        self.hull.is_some() && self.facets().all(Bounds::is_closed)
    }

    pub fn is_finished(&self) -> bool {
        self.is_exact() || (self.target > 0.0 && self.proven_gap <= self.target)
    }

    /// Whether the facets in the strip need no more solves.
    pub fn has_finished_strip(&self) -> bool {
        let mut own = self.facets().filter(|facet| facet.touches(self.strip));
        self.is_finished() || (self.hull.is_some() && own.all(|facet| facet.gap() <= self.target))
    }

    /// Takes a gap that is proven for some of the outcomes that have been added.
    pub fn trust_gap(&mut self, gap: f64) {
        self.proven_gap = self.proven_gap.min(gap);
    }

    /// Takes the hull for the exact one.
    pub fn trust_facets(&mut self) {
        self.facets_mut().for_each(|facet| facet.level = facet.top);
        let planes = Vec::from_iter(self.facets().map(|facet| Plane { weights: facet.weights, level: facet.top }));
        planes.into_iter().for_each(|plane| self.floors.add(plane));
        self.note_gap();
    }

    fn note_gap(&mut self) {
        self.trust_gap(self.facets().map(Bounds::gap).reduce(f64::max).unwrap_or(f64::INFINITY));
    }

    /// Gives every facet the best level that the floors prove.
    pub fn catch_up(&mut self) {
        for Facet { known, .. } in self.hull.iter_mut().flat_map(|hull| hull.facets_mut().0) {
            if known.version < self.floors.version && !known.is_closed() {
                known.catch_up(&self.floors);
            }
        }
        self.note_gap();
    }

    /// Adds an outcome, unless the hull has it to the resolution. False if `spend` stops that; see [`Hull::add`].
    pub fn add(&mut self, point: ManyPoint, spend: &mut dyn FnMut(usize) -> bool) -> bool {
        let at = self.with_ties(&point.at);
        let Some(hull) = &mut self.hull else {
            let precision = self.resolutions.iter().map(|resolution| PRECISION * resolution.at(0.0)).collect();
            self.hull = Some(Hull::new(&at, &precision));
            return self.measure_with(point);
        };
        // Beside huge values, rounding error alone can put an outcome under its own facet.
        let is_under = |facet: &Facet<Bounds>| {
            let (Bounds { weights, top, noise, .. }, scale) = (&facet.known, facet.weights.iter().sum::<f64>());
            weights.dot(&at) < top - noise && hull.excess(facet, &at) / scale * weights.iter().sum::<f64>() < -noise
        };
        !hull.facets().iter().any(is_under) || (hull.add(&at, spend) && self.measure_with(point))
    }

    /// Makes values equal that differ from earlier ones by rounding error, which would tilt a facet.
    fn with_ties(&self, at: &Vector) -> Vector {
        let (noise, earlier) = (self.noise(at), self.hull.as_ref().map_or(&[][..], Hull::outcomes));
        Vector::from_fn(at.len(), |k| {
            earlier.iter().map(|other| other[k]).find(|value| (value - at[k]).abs() <= TIE * noise[k]).unwrap_or(at[k])
        })
    }

    /// Measures the facets that the hull's last outcome has changed. Always true.
    fn measure_with(&mut self, point: ManyPoint) -> bool {
        self.points.push(point);
        let Some(mut hull) = self.hull.take() else { return true };
        let (facets, outcomes) = hull.facets_mut();
        for facet in facets.iter_mut().filter(|facet| facet.known.outcomes != facet.outcomes().len()) {
            facet.known = self.measure(facet, outcomes);
        }
        self.hull = Some(hull);
        self.note_gap();
        true
    }

    fn measure(&self, facet: &Facet<Bounds>, outcomes: &[Vector]) -> Bounds {
        let largest = facet.weights.iter().fold(0.0, |most, weight| weight.max(most));
        let (weights, own) = (facet.weights.map(|weight| weight / largest), facet.outcomes().map(|at| &outcomes[at]));
        let least = |of: &dyn Fn(&Vector) -> f64| own.clone().map(of).fold(f64::INFINITY, f64::min);
        let top = -least(&|at| -weights.dot(at));
        // An objective that changes its sign on the facet may be 0 there.
        let signed = Vector::from_fn(weights.len(), |k| match self.zero[k] {
            zero if least(&|at| at[k] - zero) >= 0.0 => weights[k],
            zero if least(&|at| zero - at[k]) >= 0.0 => -weights[k],
            _ => 0.0,
        });
        let size_by = |weights: Vector| least(&|at| weights.dot(&at.zip(&self.zero, |value, zero| value - zero)));
        let size = size_by(signed).max(size_by(weights)).max(size_by(weights.map(|weight| -weight))).abs();
        let (noise, is_new) = (least(&|at| weights.dot(&self.noise(at))), facet.known.outcomes == 0);
        let span = [least(&|at| at[0]), -least(&|at| -at[0])];
        let mut bounds = Bounds { weights, top, size, noise, span, outcomes: own.len(), ..facet.known };
        if is_new {
            bounds.level = f64::NEG_INFINITY;
            bounds.catch_up(&self.floors);
        }
        bounds
    }

    /// The weighted sum of the facet with the largest gap. None if no facet needs a solve, or all such are taken.
    pub fn take(&mut self) -> Option<Task> {
        let (width, rough) = (self.zero.len(), SOLVE_SHARE * self.target);
        let task = loop {
            let is_finished = self.is_finished();
            let Some(hull) = self.hull.as_mut().filter(|_| !is_finished) else {
                let mut units = (0..width).map(|k| Vector::unit(width, k)).filter(|_| !is_finished);
                break Task {
                    weights: units.find(|weights| !self.taken.contains(weights))?,
                    gap: rough,
                    enough: f64::INFINITY,
                };
            };
            let facets = hull.facets_mut().0.iter_mut().map(|facet| &mut facet.known);
            let facets = facets.filter(|facet| facet.touches(self.strip));
            let open = facets.filter(|facet| facet.solved < Solved::Exactly && !self.taken.contains(&facet.weights));
            // Without the best value of each objective, the floors bound no other sum.
            let is_axis = |facet: &Bounds| facet.weights.iter().filter(|&&weight| weight > 0.0).count() == 1;
            let ranked = open.map(|facet| ((facet.gap(), is_axis(facet)), facet)).filter(|item| item.0.0 > self.target);
            let (_, widest) = ranked.reduce(|best, next| if next.0 > best.0 { next } else { best })?;
            if widest.version == self.floors.version {
                let Bounds { weights, top, size, solved, .. } = *widest;
                break match solved == Solved::Never && rough > 0.0 {
                    true => Task { weights, gap: rough, enough: top - 0.999 * self.target * size },
                    false => Task { weights, gap: 0.0, enough: f64::INFINITY },
                };
            }
            widest.catch_up(&self.floors);
            self.note_gap();
        };
        self.taken.push(task.weights);
        Some(task)
    }

    /// Takes the result of a task: an outcome, and a proven lower bound on the sum. The outcome is left out if the gap
    /// does not need it.
    pub fn answer(&mut self, task: Task, point: Option<ManyPoint>, level: f64, spend: &mut dyn FnMut(usize) -> bool) {
        let (Task { weights, gap, .. }, target) = (task, self.target);
        self.floors.add(Plane { weights, level });
        let mut is_needed = self.hull.is_none();
        for facet in self.facets_mut() {
            if facet.weights == weights {
                facet.level = facet.level.max(level);
                is_needed |= facet.gap() > target;
            }
            is_needed |=
                point.as_ref().is_some_and(|point| facet.top - facet.weights.dot(&point.at) > target * facet.size);
        }
        let is_used = point.filter(|_| is_needed).is_none_or(|point| self.add(point, spend));
        for facet in self.facets_mut().filter(|facet| facet.weights == weights && is_used) {
            facet.level = facet.level.max(level);
            facet.solved = if gap > 0.0 { Solved::Roughly } else { Solved::Exactly };
        }
        self.taken.retain(|taken| *taken != weights);
        self.note_gap();
    }

    /// Makes the tasks that have failed, or have not closed their facets, available to another solver.
    pub fn try_again(&mut self) {
        self.taken.clear();
        self.facets_mut().for_each(|facet| facet.solved = Solved::Never);
    }
}
