//! Small models with the structure that presolve works on: fixed charges, big-M rows, balances over time, equations,
//! slacks, packing rows and interchangeable blocks.

pub mod special;

use counterpoint::{Front, Method, Model, Run, Sense, Settings, Solution, Status, solve};
use fastrand::Rng;

use crate::brute::{Oracle, assignments};
use crate::mixed::{Edge, least};
use crate::models::{INFINITY, whole};
use crate::{settings, values};

type Terms = Vec<(usize, f64)>;

/// A model being drawn. Both objectives are minimised.
struct Draft {
    random: Rng,
    model: Model,
    costs: Vec<[f64; 2]>,
    /// Whether amounts are continuous, and the objectives in which they may then have a cost.
    is_mixed: bool,
    is_priced: [bool; 2],
    /// What a continuous amount of 1 stands for.
    unit: f64,
}

impl Draft {
    fn new(is_mixed: bool, random: &mut Rng) -> Self {
        let is_priced = [random.u8(..4) > 0, random.u8(..3) == 0];
        let unit = if is_mixed { [1.0, 1.0, 0.7, 130.0, 0.037, 2718.25][random.usize(..6)] } else { 1.0 };
        Self { random: random.fork(), model: Model::new(), costs: Vec::new(), is_mixed, is_priced, unit }
    }

    fn whole(&mut self, low: i64, high: i64) -> f64 {
        whole(&mut self.random, low, high)
    }

    fn pick<T: Copy>(&mut self, choices: &[T]) -> T {
        choices[self.random.usize(..choices.len())]
    }

    fn column(&mut self, upper: f64, is_integer: bool, costs: [f64; 2]) -> usize {
        self.costs.push([0, 1].map(|k| if is_integer || self.is_priced[k] { costs[k] } else { 0.0 }));
        self.model.add_column("", 0.0, upper, is_integer, &[]).unwrap()
    }

    fn costs(&mut self) -> [f64; 2] {
        [(); 2].map(|()| self.whole(-4, 7) * f64::from(self.random.u8(..4) > 0))
    }

    fn binary(&mut self) -> usize {
        let costs = self.costs();
        self.column(1.0, true, costs)
    }

    /// Without a bound only if no objective wants more of it.
    fn amount(&mut self) -> usize {
        let (costs, most) = (self.costs(), self.whole(2, 3));
        let is_endless = self.is_mixed && costs.iter().all(|&cost| cost >= 0.0) && self.random.u8(..4) > 0;
        self.column(if is_endless { INFINITY } else { most * self.unit }, !self.is_mixed, costs)
    }

    fn row(&mut self, lower: f64, mut terms: Terms, upper: f64) {
        let factor = self.pick(&[1.0, 1.0, 1.0, -1.0, 2.0, -0.5]);
        terms.sort_by_key(|term| term.0);
        terms.dedup_by_key(|term| term.0);
        terms.iter_mut().for_each(|term| term.1 *= factor);
        let [a, b] = [lower * factor, upper * factor];
        self.model.add_row("", a.min(b), a.max(b), &terms).unwrap();
    }

    /// An amount that needs a new binary column, or an old one.
    fn charged(&mut self, switch: Option<usize>) -> usize {
        let (amount, switch) = (self.amount(), switch.unwrap_or_else(|| self.binary()));
        let most = self.pick(&[2.0, 3.0, 10.0, 1000.0]) * self.unit;
        self.row(-INFINITY, vec![(amount, 1.0), (switch, -most)], 0.0);
        if self.random.u8(..4) == 0 {
            self.row(0.0, vec![(amount, 1.0), (switch, -self.unit)], INFINITY);
        }
        amount
    }

    fn fixed_charges(&mut self) {
        let shared = self.random.bool().then(|| self.binary());
        let terms: Terms =
            (0..self.random.usize(2..4)).map(|at| (self.charged(shared.filter(|_| at > 0)), 1.0)).collect();
        let demand = self.whole(1, 4) * self.unit;
        let [lower, upper] = self.pick(&[[demand, demand], [demand, INFINITY], [-INFINITY, demand]]);
        self.row(lower, terms, upper);
    }

    fn balances(&mut self) {
        let (mut before, kept) = (None, if self.is_mixed { self.pick(&[1.0, 0.9]) } else { 1.0 });
        for _ in 0..self.random.usize(2..3 + usize::from(self.is_mixed)) {
            let (made, stock, demand) = (self.charged(None), self.amount(), self.whole(0, 2) * self.unit);
            let mut terms = vec![(made, 1.0), (stock, -1.0)];
            if let Some((last_made, last_stock)) = before.replace((made, stock)) {
                terms.push((last_stock, kept));
                if self.random.bool() {
                    self.row(-INFINITY, vec![(made, 1.0), (last_made, -1.0)], self.unit);
                }
            }
            self.row(demand, terms, demand);
        }
    }

    fn disjunction(&mut self) {
        let (first, second, order) = (self.amount(), self.amount(), self.binary());
        let (gap, big) = (self.whole(1, 2) * self.unit, self.pick(&[5.0, 100.0]) * self.unit);
        self.row(gap - big, vec![(second, 1.0), (first, -1.0), (order, -big)], INFINITY);
        self.row(gap, vec![(first, 1.0), (second, -1.0), (order, big)], INFINITY);
    }

    fn packing(&mut self) {
        let columns: Vec<usize> = (0..self.random.usize(3..7)).map(|_| self.binary()).collect();
        for _ in 0..self.random.usize(2..9) {
            let mut chosen = columns.clone();
            self.random.shuffle(&mut chosen);
            chosen.truncate(self.pick(&[2, 2, 2, 3, 4]));
            let terms: Terms = chosen.into_iter().map(|j| (j, self.pick(&[1.0, 1.0, 1.0, 1.0, -1.0]))).collect();
            let side = self.pick(&[1.0, 1.0, 1.0, 1.0, 2.0]) - terms.iter().filter(|term| term.1 < 0.0).count() as f64;
            let lower = if self.random.u8(..8) == 0 { side } else { -INFINITY };
            self.row(lower, terms, side);
        }
    }

    /// Items go into bins that are alike, or alike but for one cost. Some items are alike too.
    fn bins(&mut self) {
        let (bins, items) = self.pick(&[(2, 2), (2, 3), (3, 2), (2, 4), (3, 3)]);
        let (costs, room, is_linked) = (self.costs(), self.whole(3, 6), self.random.u8(..4) > 0);
        let used: Vec<usize> = (0..bins).map(|_| self.column(1.0, true, costs)).collect();
        let mut loads: Vec<Terms> = used.iter().map(|&j| vec![(j, if is_linked { -room } else { -1.0 })]).collect();
        let mut costs = self.costs();
        for _ in 0..items {
            costs = if self.random.bool() { costs } else { self.costs() };
            let (size, sides) = (self.whole(2, 3), self.pick(&[[1.0, 1.0], [0.0, 1.0], [1.0, 1.0], [1.0, 2.0]]));
            let places: Terms = (0..bins).map(|_| (self.column(1.0, true, costs), 1.0)).collect();
            loads.iter_mut().zip(&places).for_each(|(load, place)| load.push((place.0, size)));
            self.row(sides[0], places, sides[1]);
        }
        let overflow = (self.is_mixed && self.random.bool()).then(|| self.costs());
        for mut load in loads {
            load.extend(overflow.map(|costs| (self.column(1.5, false, costs), -1.0)));
            self.model.add_row("", -INFINITY, if is_linked { 0.0 } else { room }, &load).unwrap();
        }
        if self.random.u8(..4) == 0 {
            let (j, k) = (self.random.usize(used[0]..self.costs.len()), self.random.usize(..2));
            self.costs[j][k] += 1.0;
        }
    }

    /// Columns in a ring, which can be turned but has no two that can change places.
    fn ring(&mut self) {
        let (length, costs, weight) = (self.random.usize(4..8), self.costs(), self.whole(1, 2));
        let ring: Vec<usize> = (0..length).map(|_| self.column(1.0, true, costs)).collect();
        let [lower, upper] = self.pick(&[[2.0, INFINITY], [-INFINITY, 2.0]]);
        for at in 0..length {
            self.row(
                lower,
                [(0, 1.0), (1, weight), (3, 1.0)].map(|(step, a)| (ring[(at + step) % length], a)).into(),
                upper,
            );
        }
    }

    /// A row over a few old columns, perhaps with a new one as its slack or its sum, and perhaps with a near copy.
    fn link(&mut self) {
        let mut terms = Terms::new();
        for _ in 0..self.random.usize(1..4) {
            terms.push((self.random.usize(..self.costs.len()), self.pick(&[1.0, 1.0, -1.0, 2.0, 3.0, -2.0])));
        }
        let side = self.whole(0, 3);
        if self.random.bool() {
            let new = if self.random.u8(..4) == 0 { self.binary() } else { self.amount() };
            self.costs[new] = if self.random.bool() { [0.0; 2] } else { self.costs[new] };
            terms.push((new, self.pick(&[1.0, -1.0, -1.0, 2.0])));
        }
        let [lower, upper] = self.pick(&[[side, side], [0.0, 0.0], [-INFINITY, side], [-side, INFINITY], [-1.0, side]]);
        self.row(lower, terms.clone(), upper);
        if self.random.u8(..4) == 0 {
            terms.truncate(terms.len().max(2) - self.random.usize(..2));
            self.row(-INFINITY, terms, side + 1.0);
        }
    }

    /// In some models, columns are reflected and moved off zero.
    fn finish(mut self) -> Model {
        let (mut model, is_moved) = (Model::new(), self.random.u8(..3) == 0);
        self.model.rows().iter().for_each(|row| _ = model.add_row("", row.lower, row.upper, &[]).unwrap());
        for (j, column) in self.model.columns().to_vec().into_iter().enumerate() {
            let choices = [(1.0, 0.0), (-1.0, 1.0), (-1.0, 0.0), (1.0, -2.0)];
            let (sign, shift) = if is_moved { self.pick(&choices) } else { choices[0] };
            let entries: Terms = column.entries.iter().map(|&(row, a)| (row, sign * a)).collect();
            for &(row, a) in &entries {
                let [lower, upper] = [model.rows()[row].lower, model.rows()[row].upper];
                model.set_row_bounds(row, lower + a * shift, upper + a * shift).unwrap();
            }
            let end = shift + sign * column.upper;
            model.add_column("", end.min(shift), end.max(shift), column.integer, &entries).unwrap();
            self.costs[j] = self.costs[j].map(|cost| sign * cost);
        }
        for k in 0..2 {
            let costs: Terms = self.costs.iter().map(|costs| costs[k]).enumerate().collect();
            model.add_objective("", Sense::Minimise, &costs).unwrap();
        }
        model
    }

    fn is_enumerable(&self) -> bool {
        let counts = self.model.columns().iter().filter(|column| column.integer).map(|column| column.upper + 1.0);
        counts.product::<f64>() <= if self.is_mixed { 512.0 } else { 8192.0 }
    }
}

pub fn model(seed: u64) -> Model {
    let mut random = Rng::with_seed(seed);
    loop {
        let mut draft = Draft::new(seed % 2 == 1, &mut random);
        let parts =
            [Draft::fixed_charges, Draft::balances, Draft::disjunction, Draft::packing, Draft::bins, Draft::ring];
        (0..random.usize(1..4)).for_each(|_| parts[random.usize(..parts.len())](&mut draft));
        (0..random.usize(..4)).for_each(|_| draft.link());
        if draft.is_enumerable() {
            return draft.finish();
        }
    }
}

fn edges(front: &Front) -> Vec<Edge> {
    let segments = front.segments.iter().map(|segment| [&segment.from, &segment.to].map(|end| [end[0], end[1]]));
    values(front).into_iter().map(|point| [point; 2]).chain(segments).collect()
}

/// The front of each assignment, as an LP of its own without presolve, and the solutions at their corners.
fn by_enumeration(model: &Model) -> (Vec<Edge>, Vec<([f64; 2], Solution)>) {
    let mut plain = settings(Method::Triangles);
    plain.set("disable", "presolve").unwrap();
    plain.threads = 1;
    let (mut all, mut corners) = (Vec::new(), Vec::new());
    let ranges = model
        .columns()
        .iter()
        .map(|column| if column.integer { (column.lower as i128, column.upper as i128) } else { (0, 0) });
    for assignment in assignments(ranges.collect()) {
        let (mut fixed, mut sums) = (model.clone(), vec![Some(0.0); model.rows().len()]);
        for ((j, column), value) in model.columns().iter().enumerate().zip(assignment) {
            let value = column.integer.then_some(value as f64);
            value.inspect(|&value| fixed.set_column_bounds(j, value, value).unwrap());
            column.entries.iter().for_each(|&(row, a)| sums[row] = sums[row].zip(value).map(|(sum, x)| sum + a * x));
        }
        if sums.iter().zip(model.rows()).all(|(sum, row)| sum.is_none_or(|sum| (row.lower..=row.upper).contains(&sum)))
        {
            let front = solve(&fixed, &plain).unwrap();
            assert!(matches!(front.status, Status::Complete | Status::Infeasible), "{:?}\n{fixed:?}", front.message);
            all.extend(edges(&front));
            corners.extend(values(&front).into_iter().zip(front.outcomes.into_iter().map(|outcome| outcome.solution)));
        }
    }
    (all, corners)
}

pub fn assert_exact(seed: u64) {
    let mut settings = Settings::default();
    // Without the others, the later reductions have more left to find.
    let disabled =
        ["", "tableau,clique-search", "dual-fixing,dominated-columns", "substitution,probing", "tableau,row-bounds"];
    settings.set("disable", disabled[seed as usize / 2 % disabled.len()]).unwrap();
    assert_exact_with(&model(seed), settings, seed);
}

/// Solves under the debug front.
fn assert_exact_with(model: &Model, mut settings: Settings, seed: u64) {
    (settings.engine, settings.threads) = (counterpoint::Engine::Native, 1);
    if model.columns().iter().all(|column| column.integer) {
        let oracle = Oracle::new(model);
        return oracle.assert_complete(&oracle.solve(&settings, seed), seed);
    }
    let (all, mut corners) = by_enumeration(model);
    corners.retain(|(at, _)| (0..2).all(|k| least(&all, k, at[1 - k] + 1e-9) > at[k] - 1e-7));
    let solutions: Vec<Solution> = corners.into_iter().map(|corner| corner.1).collect();
    let front = Run::new(model, &settings).debug_front(&solutions).solve();
    let front = front.unwrap_or_else(|fault| panic!("seed {seed}: {fault}\n{model:?}"));
    let status = if all.is_empty() { Status::Infeasible } else { Status::Complete };
    assert_eq!(front.status, status, "seed {seed}: {:?}\n{model:?}", front.message);
    let ours = edges(&front);
    for k in 0..2 {
        let ends = all.iter().step_by(1 + all.len() / 50).chain(&ours).flatten();
        for level in ends.flat_map(|end| [1.3e-4, -1.7e-2].map(|shift| end[1 - k] + shift)) {
            let (got, best) = (least(&ours, k, level), least(&all, k, level));
            assert!(got == best || (got - best).abs() < 1e-4, "seed {seed}: {got} for {best} at {level}\n{model:?}");
        }
    }
}

#[test]
fn presolve_keeps_the_front() {
    (0..1000).for_each(assert_exact);
}

#[test]
fn a_tight_row_may_ask_for_a_rounding_error_more_than_a_bound() {
    assert_exact(1_077_299);
}

#[test]
fn the_rounding_of_a_big_m_does_not_reach_a_solution() {
    [3_092_905, 3_099_673, 3_103_551].into_iter().for_each(assert_exact);
}
