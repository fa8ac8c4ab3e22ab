//! Seeded models, with the fronts that enumeration gives in whole numbers.

use counterpoint::{Front, Model, Run, Sense, Settings, Solution, Status};
use fastrand::Rng;

use crate::brute::assignments;
use crate::{models, structured};

/// Minimised, in each objective's own unit.
pub type Exact = Vec<i64>;

pub struct Oracle {
    pub model: Model,
    costs: Vec<Vec<i64>>,
    /// What the model's value, minimised, gains by one unit.
    pub units: Vec<f64>,
    /// In order.
    pub front: Vec<Exact>,
    /// One for each outcome of the front.
    pub solutions: Vec<Solution>,
}

pub fn is_at_most<T: PartialOrd>(a: &[T], b: &[T]) -> bool {
    a.iter().zip(b).all(|(a, b)| a <= b)
}

impl Oracle {
    /// Three to six objectives, with ties, and with equal, opposite, constant and huge ones.
    pub fn draw(seed: u64) -> Self {
        let (random, mut model) = (&mut Rng::with_seed(seed), Model::new());
        let assignments =
            |shape: &Model| shape.columns().iter().map(|own| own.upper - own.lower + 1.0).product::<f64>();
        let draw = |_| {
            if seed.is_multiple_of(5) { structured::model(2 * random.u64(..1 << 60)) } else { models::skeleton(random) }
        };
        let shape = (0..)
            .map(draw)
            .find(|shape| assignments(shape) <= if shape.rows().len() > 2 { 8192.0 } else { 600.0 })
            .unwrap();
        shape.rows().iter().for_each(|row| _ = model.add_row("", row.lower, row.upper, &[]).unwrap());
        shape
            .columns()
            .iter()
            .for_each(|own| _ = model.add_column("", own.lower, own.upper, true, &own.entries).unwrap());
        // The shape's own costs keep its symmetries.
        let mut costs = Vec::from_iter(
            shape.objectives().iter().map(|own| Vec::from_iter(own.costs.iter().map(|&cost| cost as i64))),
        );
        let (count, width, range) = (random.usize(3..=6), model.columns().len(), [1, 3, 9, 100][random.usize(..4)]);
        while costs.len() < count {
            let earlier = random.choice(&costs).cloned().unwrap_or(vec![0; width]);
            costs.push(match random.u8(..16) {
                0 => earlier,
                1 => earlier.iter().map(|cost| -cost).collect(),
                2 => vec![0; width],
                3 => (0..width).map(|_| random.i64(-2..=2) * 1_000_000_000 + random.i64(-2..=2)).collect(),
                4 | 5 => (0..width).map(|_| i64::from(random.u8(..3) == 0)).collect(),
                6 => (0..width).map(|j| i64::from(j == 0)).collect(),
                _ => (0..width).map(|_| random.i64(-range..=range)).collect(),
            });
        }
        let units = Vec::from_iter((0..count).map(|_| [1.0, 1.0, 1.0, 10.0, 1000.0][random.usize(..5)]));
        for (k, (costs, divisor)) in costs.iter().zip(&units).enumerate() {
            let sense = if random.bool() { Sense::Minimise } else { Sense::Maximise };
            let costs = Vec::from_iter(costs.iter().map(|&cost| sense.sign() * cost as f64 / divisor).enumerate());
            model.add_objective("", sense, &costs).unwrap();
            model.set_constant(k, [0.0, 0.0, 300.0, -700.25][random.usize(..4)]).unwrap();
        }
        Self::new(model, costs, units.iter().map(|divisor| 1.0 / divisor).collect())
    }

    pub fn of_whole_costs(model: Model) -> Self {
        let signed = model
            .objectives()
            .iter()
            .map(|own| own.costs.iter().map(|cost| (own.sense.sign() * cost) as i64).collect());
        let (costs, units) = (signed.collect(), vec![1.0; model.objectives().len()]);
        Self::new(model, costs, units)
    }

    fn new(model: Model, costs: Vec<Vec<i64>>, units: Vec<f64>) -> Self {
        let ranges = model.columns().iter().map(|column| (column.lower as i128, column.upper as i128)).collect();
        let mut oracle = Self { model, costs, units, front: Vec::new(), solutions: Vec::new() };
        let points = assignments(ranges).map(|point| Vec::from_iter(point.into_iter().map(|value| value as f64)));
        let mut all = Vec::from_iter(points.filter_map(|point| Some((oracle.outcome(&point)?, point))));
        all.sort_by(|a, b| a.0.cmp(&b.0));
        for (outcome, point) in all {
            if !oracle.front.iter().any(|known| is_at_most(known, &outcome)) {
                oracle.front.push(outcome);
                oracle.solutions.push(Solution::from_dense(&point));
            }
        }
        oracle
    }

    /// Under the debug front.
    pub fn solve(&self, settings: &Settings, seed: u64) -> Front {
        let run = Run::new(&self.model, settings).debug_front(&self.solutions);
        run.solve().unwrap_or_else(|fault| panic!("seed {seed}: {fault}"))
    }

    /// The rows' numbers are small multiples of a quarter, so their sums are exact.
    fn outcome(&self, point: &[f64]) -> Option<Exact> {
        let mut sums = vec![0.0; self.model.rows().len()];
        for (column, value) in self.model.columns().iter().zip(point) {
            column.entries.iter().for_each(|&(row, entry)| sums[row] += entry * value);
        }
        let value = |costs: &Vec<i64>| costs.iter().zip(point).map(|(cost, &value)| cost * value as i64).sum();
        let meets = self.model.rows().iter().zip(sums).all(|(row, sum)| (row.lower..=row.upper).contains(&sum));
        meets.then(|| self.costs.iter().map(value).collect())
    }

    fn outcome_of(&self, solution: &Solution) -> Exact {
        self.outcome(&solution.to_dense(self.model.columns().len())).expect("a solution is feasible")
    }

    /// The model's values, each with the sign that is minimised.
    pub fn minimised(&self, outcome: &Exact) -> Vec<f64> {
        let objectives = self.model.objectives().iter().enumerate();
        objectives.map(|(k, own)| outcome[k] as f64 * self.units[k] + own.sense.sign() * own.constant).collect()
    }

    pub fn signed(&self, values: &[f64]) -> Vec<f64> {
        self.model.objectives().iter().zip(values).map(|(own, value)| own.sense.sign() * value).collect()
    }

    /// What the front's solutions attain, which must be what it states.
    pub fn outcomes(&self, front: &Front) -> Vec<Exact> {
        let outcomes =
            front.outcomes.iter().map(|outcome| (self.outcome_of(&outcome.solution), self.signed(&outcome.values)));
        let checked = outcomes.inspect(|(exact, stated)| {
            let errors = self.minimised(exact).into_iter().zip(stated).zip(&self.units);
            errors.for_each(|((value, stated), unit)| assert!((value - stated).abs() < 0.01 * unit));
        });
        checked.map(|outcome| outcome.0).collect()
    }

    pub fn assert_complete(&self, front: &Front, seed: u64) {
        let status = if self.front.is_empty() { Status::Infeasible } else { Status::Complete };
        assert_eq!(front.status, status, "seed {seed}: {:?}", front.message);
        assert_eq!(self.outcomes(front), self.front, "seed {seed}");
        assert!(front.open_regions.is_empty() && front.outcomes.iter().all(|outcome| outcome.proven), "seed {seed}");
        assert_eq!(front.front_gap, (status == Status::Complete).then_some(0.0), "seed {seed}");
    }

    /// Whatever is called proven is Pareto, whatever is missing is in an open region, and the front gap holds.
    pub fn assert_honest(&self, front: &Front, seed: u64) {
        let found = self.outcomes(front);
        for (outcome, exact) in front.outcomes.iter().zip(&found) {
            assert!(!outcome.proven || self.front.contains(exact), "seed {seed}: {exact:?} is not Pareto");
        }
        for missing in self.front.iter().filter(|known| !found.contains(known)) {
            let at = self.minimised(missing);
            let moved =
                |share: f64| Vec::from_iter(at.iter().zip(&self.units).map(|(value, unit)| value + share * unit));
            let is_open = front.open_regions.iter().any(|region| {
                let score = |weights: &[f64]| self.signed(weights).iter().zip(&at).map(|(a, b)| a * b).sum::<f64>();
                is_at_most(&self.signed(&region.best), &moved(0.3))
                    && is_at_most(&moved(0.3), &self.signed(&region.worst))
                    && region.floor.as_ref().is_none_or(|floor| score(&floor.weights) >= floor.level)
            });
            assert!(is_open, "seed {seed}: {missing:?} is neither found nor open in {front:?}");
            let reaches = |gap: f64, known: &Exact| {
                is_at_most(
                    &Vec::from_iter(self.minimised(known).iter().map(|value| value - gap * value.abs())),
                    &moved(1e-4),
                )
            };
            let is_covered = |gap: f64| found.iter().any(|known| reaches(gap, known));
            assert!(front.front_gap.is_none_or(is_covered), "seed {seed}: {missing:?} is beyond the gap of {front:?}");
        }
    }
}
