//! What a front of a linear program claims, against the exact one.

use counterpoint::check::{Verdict, check};
use counterpoint::{Cancel, Front, Model, Objective, Settings, Status};
use fastrand::Rng;

use super::oracle::{Exact, signs};
use super::simplex::has_mix;

/// Values beyond this come from bounds that stand for infinity.
const HUGE: f64 = 1e9;

/// A point, a segment or a face, with every objective minimised.
struct Part {
    corners: Vec<Vec<f64>>,
    is_proven: bool,
}

pub struct Judge<'a> {
    pub model: &'a Model,
    pub exact: &'a Exact,
}

pub fn require(holds: bool, fault: impl FnOnce() -> String) -> Result<(), String> {
    if holds { Ok(()) } else { Err(fault()) }
}

fn mix(corners: &[Vec<f64>], random: &mut Rng) -> Vec<f64> {
    let shares = Vec::from_iter(corners.iter().map(|_| random.f64().powi(3) + 1e-9));
    let value = |k: usize| corners.iter().zip(&shares).map(|(at, share)| share * at[k]).sum::<f64>();
    (0..corners[0].len()).map(|k| value(k) / shares.iter().sum::<f64>()).collect()
}

fn holds_mix(corners: &[Vec<f64>], lower: &[f64], upper: &[f64]) -> bool {
    has_mix(&Vec::from_iter(corners.iter().map(Vec::as_slice)), lower, upper)
}

impl Judge<'_> {
    fn largest(&self) -> f64 {
        self.exact.vertices.iter().flatten().fold(0.0, |most, value| value.abs().max(most))
    }

    pub fn is_huge(&self) -> bool {
        self.largest() > HUGE
    }

    /// Whether each vertex that is not `found` beats their mixes by no more than a few resolutions.
    pub fn lacks_only_slight_vertices(&self, found: &[Vec<f64>]) -> bool {
        self.exact
            .vertices
            .iter()
            .all(|at| holds_mix(found, &vec![f64::NEG_INFINITY; at.len()], &self.blurred(at, 1.0)))
    }

    /// `at`, moved by a little more than the resolution. That goes by a value without its constant, or by the typical cost.
    pub fn blurred(&self, at: &[f64], sign: f64) -> Vec<f64> {
        let blur = |(value, objective): (&f64, &Objective)| {
            let mut costs = Vec::from_iter(objective.costs.iter().map(|cost| cost.abs()).filter(|&size| size > 0.0));
            costs.sort_by(f64::total_cmp);
            let typical = costs.get(costs.len() / 2).map_or(0.0, |median| median.min(1000.0 * costs[0]));
            let resolution = 1e-8 * objective.constant.abs().max(typical);
            value + sign * (1e-5_f64.max(2.0 * resolution) + 1e-14 * self.largest() + 1e-7 * value.abs())
        };
        at.iter().zip(self.model.objectives()).map(blur).collect()
    }

    pub fn minimised(&self, values: &[f64]) -> Vec<f64> {
        values.iter().zip(signs(self.model)).map(|(value, sign)| sign * value).collect()
    }

    fn parts(&self, front: &Front) -> Vec<Part> {
        let part = |corners: &[&Vec<f64>], is_proven| Part {
            corners: corners.iter().map(|at| self.minimised(at)).collect(),
            is_proven,
        };
        let points = front.outcomes.iter().map(|outcome| part(&[&outcome.values], outcome.proven));
        let segments = front.segments.iter().map(|segment| part(&[&segment.from, &segment.to], segment.proven));
        let faces = front.faces.iter().map(|face| {
            let vertices = face.vertices.iter().map(|&at| &front.outcomes[at]);
            part(&Vec::from_iter(vertices.clone().map(|own| &own.values)), vertices.into_iter().all(|own| own.proven))
        });
        points.chain(segments).chain(faces).collect()
    }

    fn true_faces(&self) -> Vec<Vec<Vec<f64>>> {
        self.exact.faces.iter().map(|face| face.iter().map(|&at| self.exact.vertices[at].clone()).collect()).collect()
    }

    /// Whether the front warns of a value near 1e11, and `at` is weakly Pareto but for the rounding of that.
    fn is_within_stated_accuracy(&self, front: &Front, at: &[f64]) -> bool {
        let has_outcome_under = |sign: f64| {
            let limits = Vec::from_iter(at.iter().map(|value| value + sign * (1e-3 + 1e-11 * value.abs())));
            holds_mix(&self.exact.vertices, &vec![f64::NEG_INFINITY; at.len()], &limits)
        };
        front.message.as_ref().is_some_and(|warning| warning.contains("accurate only to about"))
            && has_outcome_under(1.0)
            && !has_outcome_under(-1.0)
    }

    /// All that holds of any front, stopped or not.
    pub fn is_honest(&self, front: &Front) -> Result<(), String> {
        let (parts, faces, random) = (self.parts(front), self.true_faces(), &mut Rng::with_seed(1));
        require(!matches!(front.status, Status::Infeasible | Status::Unbounded), || format!("{:?}", front.status))?;
        for part in parts.iter().filter(|part| part.is_proven).take(300) {
            let at = mix(&part.corners, random);
            let is_pareto = faces.iter().any(|face| holds_mix(face, &self.blurred(&at, -1.0), &self.blurred(&at, 1.0)));
            require(is_pareto || self.is_within_stated_accuracy(front, &at), || format!("{at:?} is called Pareto"))?;
        }
        let inside = faces.iter().flat_map(|face| [face; 3]).map(|face| mix(face, random));
        for at in self.exact.vertices.iter().cloned().chain(inside).filter(|_| signs(self.model).len() > 1) {
            let (below, above) = (self.blurred(&at, -1.0), self.blurred(&at, 1.0));
            let is_within = |gap: f64| {
                let limits = Vec::from_iter(above.iter().map(|value| value / (1.0 - gap.copysign(*value))));
                let anything = vec![f64::NEG_INFINITY; at.len()];
                parts.iter().any(|part| holds_mix(&part.corners, &anything, &limits))
            };
            let gap = front.front_gap.filter(|&gap| gap < 1.0);
            require(gap.is_none_or(is_within), || format!("{at:?} is beyond the gap of {gap:?}"))?;
            let is_open = front.open_regions.iter().any(|region| {
                let (best, worst) = (self.minimised(&region.best), self.minimised(&region.worst));
                let sum = |weights: &[f64]| self.minimised(weights).iter().zip(&above).map(|(a, b)| a * b).sum::<f64>();
                (0..at.len()).all(|k| best[k] <= above[k] && below[k] < worst[k])
                    && region.floor.as_ref().is_none_or(|floor| sum(&floor.weights) >= floor.level)
            });
            require(is_open || is_within(0.0), || format!("{at:?} is neither returned nor in an open region"))?;
        }
        self.passes_check(front, None)
    }

    pub fn passes_check(&self, front: &Front, search: Option<Settings>) -> Result<(), String> {
        let mut findings = String::new();
        let verdict =
            check(self.model, front, search, &Cancel::new(), &mut findings).map_err(|error| error.to_string())?;
        require(
            verdict == Verdict::Ok || (verdict == Verdict::Undecided && (front.faces.is_empty() || self.is_huge())),
            || findings,
        )
    }

    /// The front is what was asked for. Only where values are huge may the precision run out.
    pub fn is_finished(&self, front: &Front, gap: Option<f64>) -> Result<(), String> {
        self.is_honest(front)?;
        let is_as_asked = match front.status {
            Status::Optimal => front.outcomes[0].proven && signs(self.model).len() == 1,
            Status::Complete => front.front_gap == Some(0.0),
            Status::Approximate => gap.is_some() && front.front_gap.is_some() && front.front_gap <= gap,
            Status::Unproven => self.is_huge() || front.message.as_ref().is_some_and(|why| why.contains("a tenth")),
            Status::NodeLimit => self.is_huge() && front.faces.is_empty(),
            _ => false,
        };
        require(is_as_asked, || format!("{:?} with the gap {:?}: {:?}", front.status, front.front_gap, front.message))?;
        if front.status != Status::Complete || signs(self.model).len() < 3 || self.is_huge() {
            return Ok(());
        }
        let place_of = |values: &[f64]| {
            let distance =
                |&at: &usize| values.iter().zip(&self.exact.vertices[at]).map(|(a, b)| (a - b).abs()).sum::<f64>();
            (0..self.exact.vertices.len()).min_by(|a, b| distance(a).total_cmp(&distance(b))).unwrap()
        };
        let places = Vec::from_iter(front.outcomes.iter().map(|outcome| place_of(&self.minimised(&outcome.values))));
        let missing = Vec::from_iter(
            (0..self.exact.vertices.len()).filter(|at| !places.contains(at)).map(|at| &self.exact.vertices[at]),
        );
        // A vertex may be left out if it beats a face by less than twice the resolution, and the faces then differ.
        let is_slight = |at: &&Vec<f64>| {
            let limits = Vec::from_iter(at.iter().map(|value| value + 2e-8 * value.abs().max(10.0)));
            self.parts(front).iter().any(|part| holds_mix(&part.corners, &vec![f64::NEG_INFINITY; at.len()], &limits))
        };
        if !missing.is_empty() && missing.iter().all(is_slight) {
            return Ok(());
        }
        let sorted = |mut faces: Vec<Vec<usize>>| {
            faces.iter_mut().for_each(|face| face.sort_unstable());
            faces.retain(|face| face.len() > 1);
            faces.sort();
            faces
        };
        let found =
            sorted(front.faces.iter().map(|face| face.vertices.iter().map(|&at| places[at]).collect()).collect());
        let (count, faces) = (self.exact.vertices.len(), sorted(self.exact.faces.clone()));
        require(places.len() == count && found == faces, || {
            format!("the vertices {missing:?} are missing, and the faces are {found:?}, not {faces:?}")
        })
    }
}
