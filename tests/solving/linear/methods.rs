//! The methods that return a part of the front, and runs that are split into jobs.

use counterpoint::{Front, Method, Run, Settings, Status, merge, solve, split};
use fastrand::Rng;

use super::claims::{Judge, require};
use super::{saved_and_read, stopped};

fn sum(weights: &[f64], at: &[f64]) -> f64 {
    weights.iter().zip(at).map(|(weight, value)| weight * value).sum()
}

impl Judge<'_> {
    fn is_near(&self, a: &[f64], b: &[f64]) -> bool {
        let (below, above) = (self.blurred(b, -1.0), self.blurred(b, 1.0));
        (0..a.len()).all(|k| (below[k]..=above[k]).contains(&a[k]))
    }

    /// The vertex that is best in objective `first`, and then in the others in their order.
    fn end(&self, first: usize) -> &[f64] {
        let key = |at: &[f64]| [&[at[first]], at].concat();
        self.exact.vertices.iter().min_by(|a, b| key(a).partial_cmp(&key(b)).unwrap()).unwrap()
    }

    fn is_the_part_asked_for(&self, front: &Front, settings: &Settings) -> bool {
        let found = Vec::from_iter(front.outcomes.iter().map(|outcome| self.minimised(&outcome.values)));
        let (vertices, weights) = (&self.exact.vertices, &settings.weights);
        let has = |vertex: &[f64]| found.iter().any(|at| self.is_near(at, vertex));
        let is_optimal = front.status == Status::Optimal && found.len() == 1;
        match settings.method {
            Method::Lexicographic => is_optimal && has(self.end(settings.primary_objective)),
            Method::WeightedSum => {
                is_optimal && vertices.iter().all(|at| sum(weights, &found[0]) <= sum(weights, &self.blurred(at, 1.0)))
            }
            Method::WeightedChebyshev => {
                let distance =
                    |k: usize, sign: f64| weights[k] * (self.blurred(&found[0], 2.0 * sign)[k] - self.end(k)[k]);
                is_optimal && (weights.contains(&0.0) || (0..2).all(|k| distance(k, -1.0) <= distance(1 - k, 1.0)))
            }
            Method::Supported => {
                let is_vertex = |at: &Vec<f64>| vertices.iter().any(|vertex| self.is_near(at, vertex));
                front.status == Status::Supported
                    && found.iter().all(is_vertex)
                    && self.lacks_only_slight_vertices(&found)
            }
            _ => {
                let ranges = [0, 1].map(|k| self.end(1 - k)[k] - self.end(k)[k]);
                let is_covered = |coverage: f64| {
                    found
                        .windows(2)
                        .all(|pair| (0..2).all(|k| (pair[0][k] - pair[1][k]).abs() <= (coverage + 1e-4) * ranges[k]))
                };
                (0..2).all(|k| has(self.end(k)))
                    && settings.max_outcomes.is_none_or(|most| found.len() == if vertices.len() > 1 { most } else { 1 })
                    && settings.coverage.is_none_or(is_covered)
            }
        }
    }

    /// Runs one of the methods that the LP solvers serve.
    pub fn finds_a_part(&self, mut settings: Settings, random: &mut Rng) -> Result<(), String> {
        let count = self.model.objectives().len();
        let methods = [Method::Lexicographic, Method::WeightedSum, Method::Supported, Method::WeightedChebyshev];
        match methods.get(random.usize(..if count == 2 { 6 } else { 3 })) {
            Some(&method) => settings.method = method,
            None if random.bool() => settings.max_outcomes = Some(random.usize(2..12)),
            None => settings.coverage = Some(0.15),
        }
        settings.primary_objective = random.usize(..count);
        settings.weights = (0..count).map(|_| [0.0, 1.0, 1.0, 0.3, 70.0][random.usize(..5)]).collect();
        settings.weights[random.usize(..count)] = 2.0;
        let front = solve(self.model, &settings).map_err(|error| error.to_string())?;
        let fault = |fault: String| format!("{:?} {:?}: {fault}", settings.method, settings.weights);
        self.is_honest(&front).map_err(fault)?;
        let is_right = front.segments.is_empty() && self.is_the_part_asked_for(&front, &settings);
        require(is_right || self.is_huge(), || {
            let values = Vec::from_iter(front.outcomes.iter().map(|outcome| &outcome.values));
            fault(format!("{:?} ({:?}) with {values:?}", front.status, front.message))
        })
    }

    /// Stops a run, shares out the rest, and finishes what the merged front leaves. Returns the solves of the jobs and of that.
    pub fn finishes_in_jobs(&self, settings: &Settings, subproblems: usize) -> Result<[u64; 2], String> {
        let (model, first) = (self.model, stopped(self.model, settings, subproblems));
        let solve_job = |(front, region)| {
            let result = Run::new(model, settings).resume(&saved_and_read(model, &front)).within(&region).solve();
            saved_and_read(model, &result.unwrap())
        };
        let results = Vec::from_iter(split(model, &first, None, 3).unwrap().into_iter().map(solve_job));
        let merged = merge(model, &Vec::from_iter(results.iter().chain([&first]))).unwrap();
        self.is_honest(&merged).map_err(|fault| format!("merged: {fault}"))?;
        let finished = Run::new(model, settings).resume(&merged).solve().unwrap();
        self.is_finished(&finished, settings.front_gap).map_err(|fault| format!("after jobs: {fault}"))?;
        Ok([results.iter().map(|front| front.statistics.subproblems).sum(), finished.statistics.subproblems])
    }
}
