//! Fixed-charge networks, written down in unkind ways. The oracle solves each assignment's flows in whole cents.

use counterpoint::{Front, Model, Sense, Solution, Status};
use fastrand::Rng;

use super::flows::{Arc, UNLIMITED, chain};
use super::{Soak, decimal};
use crate::brute::assignments;
use crate::mixed::{Edge, least};
use crate::models::INFINITY;

/// Amounts are in hundredths, and the costs of one unit have so many places.
const PLACES: [i32; 2] = [9, 2];
const CENT: i128 = 10_000_000;

/// An integer column. Each of its units opens the whole capacity of its arcs.
struct Switch {
    upper: i128,
    costs: [i128; 2],
}

/// Node 0 supplies the others.
struct Network {
    arcs: Vec<(Arc, Option<usize>)>,
    switches: Vec<Switch>,
    demands: Vec<i128>,
    has_penalty: bool,
    /// The size of the terms that cancel in a thin margin.
    turnover: f64,
}

/// How a network is written as a model. None of this changes its front, but for the objectives' units.
struct Spelling {
    /// Powers of ten: of each flow's unit, of the balances', and of the objectives'.
    flow_units: Vec<i32>,
    balance_unit: i32,
    objective_units: [i32; 2],
    idle_bound: f64,
    has_supply_row: bool,
    /// Added to the first demand, as by another program's rounding.
    near_tie: f64,
}

fn pick<T: Copy>(random: &mut Rng, choices: &[T]) -> T {
    choices[random.usize(..choices.len())]
}

impl Network {
    fn draw(random: &mut Rng) -> Self {
        let (nodes, size, is_round) = (random.usize(3..8), pick(random, &[1, 1000, 1_000_000]), random.u8(..3) == 0);
        let amount = |random: &mut Rng, most: i128| {
            100 * size * random.i128(1..=most) + i128::from(!is_round) * random.i128(0..100)
        };
        let mut demands = Vec::from_iter((0..nodes).map(|_| amount(random, 6)));
        let total = demands[1..].iter().sum::<i128>();
        demands[0] = -total;
        let (emits, has_thin_margin) = (random.u8(..3) == 0, random.u8(..5) == 0);
        let penalty = (!has_thin_margin && random.u8(..5) < 2).then(|| pick(random, &[1e6, 1e8, 1e9, 1e9]) as i128);
        let (price, big_m) =
            (pick(random, &[1, 1, 1, 100]) * CENT / 10, pick(random, &[total, total, 10 * total, 100_000_000_000]));
        let mut network =
            Self { arcs: Vec::new(), switches: Vec::new(), demands, has_penalty: penalty.is_some(), turnover: 0.0 };
        let (most_assignments, is_mostly_free) = (1 << random.u32(3..if emits { 7 } else { 10 }), random.u8(..4) == 0);
        for index in 1..nodes + random.usize(nodes..2 * nodes) {
            let to = if index < nodes { index } else { random.usize(1..nodes) };
            let from = if index < nodes { random.usize(..to) } else { (to + random.usize(1..nodes)) % nodes };
            let cost = i128::from(!is_mostly_free || random.u8(..4) == 0) * price * random.i128(1..1000);
            let costs = [cost, i128::from(emits) * random.i128(0..100)];
            let is_switched = random.u8(..4) > 0 && network.assignments() < most_assignments;
            let upper = pick(random, &[1, 1, 1, 2, 4]);
            let capacity = match (is_switched, random.u8(..3)) {
                (true, 0) => amount(random, 12),
                (true, _) => {
                    if upper > 1 {
                        total / upper + 1
                    } else {
                        big_m.max(total)
                    }
                }
                (false, 0) => UNLIMITED,
                (false, _) => amount(random, 12),
            };
            let fixed = [
                10_000 * size * price * random.i128(1..150),
                10_000 * random.i128(0..40) * if emits { size } else { 1 },
            ];
            let switch = is_switched.then(|| network.add_switch(upper, fixed));
            network.arcs.push((Arc { from, to, capacity, costs }, switch));
        }
        for (to, penalty) in (1..nodes).filter_map(|to| Some((to, penalty.filter(|_| random.u8(..4) > 0)?))) {
            network.arcs.push((Arc { from: 0, to, capacity: UNLIMITED, costs: [100 * CENT * penalty, 0] }, None));
        }
        if has_thin_margin {
            network.add_trade(random);
        }
        network
    }

    fn assignments(&self) -> i128 {
        self.switches.iter().map(|switch| switch.upper + 1).product()
    }

    fn add_switch(&mut self, upper: i128, costs: [i128; 2]) -> usize {
        self.switches.push(Switch { upper, costs });
        self.switches.len() - 1
    }

    /// Buys and sells a vast amount at nearly the same price, for a gain of about 100.
    fn add_trade(&mut self, random: &mut Rng) {
        let (hub, price) = (self.demands.len(), 100 * CENT * pick(random, &[1, 50, 2000]));
        let (margin, capacity) = pick(random, &[(10_000, 1e9), (100, 1e11), (10, 1e12)]);
        let (margin, capacity) = (margin * random.i128(1..10), capacity as i128);
        let fixed = [10_000 * CENT * random.i128(1..50), 10_000 * random.i128(1..40)];
        let switch = self.add_switch(1, fixed);
        self.demands.push(0);
        self.arcs.push((Arc { from: 0, to: hub, capacity, costs: [price, 0] }, Some(switch)));
        let capacity = pick(random, &[capacity, UNLIMITED]);
        self.arcs.push((Arc { from: hub, to: 0, capacity, costs: [-price - margin, 0] }, None));
        self.turnover = decimal(2 * price * self.arcs[self.arcs.len() - 2].0.capacity, -2 - PLACES[0]);
    }

    fn model(&self, spelling: &Spelling) -> Model {
        let (mut model, mut costs) = (Model::new(), [Vec::new(), Vec::new()]);
        let mut add_costs = |column: usize, own: [i128; 2], exponent: i32| {
            (0..2).for_each(|k| {
                costs[k].push((column, decimal(own[k], exponent - PLACES[k] + spelling.objective_units[k])))
            });
        };
        for (node, &demand) in self.demands.iter().enumerate() {
            let side = decimal(demand, spelling.balance_unit - 2) + f64::from(node == 1) * spelling.near_tie;
            let lower = if node > 0 || spelling.has_supply_row { side } else { -INFINITY };
            model.add_row("", lower, if lower == side { side } else { INFINITY }, &[]).unwrap();
        }
        for switch in &self.switches {
            add_costs(model.add_column("", 0.0, switch.upper as f64, true, &[]).unwrap(), switch.costs, -2);
        }
        for (&(arc, switch), &unit) in self.arcs.iter().zip(&spelling.flow_units) {
            let (capacity, entry) = (decimal(arc.capacity, unit - 2), decimal(1, spelling.balance_unit - unit));
            let upper = if switch.is_some() || arc.capacity == UNLIMITED {
                spelling.idle_bound * decimal(1, unit.max(0))
            } else {
                capacity
            };
            let flow = model.add_column("", 0.0, upper, false, &[(arc.from, -entry), (arc.to, entry)]).unwrap();
            add_costs(flow, arc.costs, -unit);
            switch
                .into_iter()
                .for_each(|switch| _ = model.add_row("", -INFINITY, 0.0, &[(switch, -capacity), (flow, 1.0)]).unwrap());
        }
        costs.iter().for_each(|costs| _ = model.add_objective("", Sense::Minimise, costs).unwrap());
        model
    }

    /// The edges of each assignment's chain, and the solutions at their ends.
    fn attainable(&self, spelling: &Spelling) -> (Vec<Edge>, Vec<([f64; 2], Solution)>) {
        let (mut edges, mut corners) = (Vec::new(), Vec::new());
        for assignment in assignments(self.switches.iter().map(|switch| (0, switch.upper)).collect()) {
            let open = |&(arc, switch): &(Arc, Option<usize>)| Arc {
                capacity: arc.capacity * switch.map_or(1, |at| assignment[at]),
                ..arc
            };
            let mut last = None;
            for (outcome, flows) in chain(&Vec::from_iter(self.arcs.iter().map(open)), &self.demands) {
                let fixed = |k: usize| {
                    self.switches.iter().zip(&assignment).map(|(switch, count)| switch.costs[k] * count).sum::<i128>()
                };
                let at = [0, 1].map(|k| (outcome[k] + fixed(k)) as f64 / 10_f64.powi(2 + PLACES[k]));
                edges.push([last.replace(at).unwrap_or(at), at]);
                let flows =
                    flows.iter().zip(&spelling.flow_units).map(|(&flow, &unit)| flow as f64 * 10_f64.powi(unit - 2));
                corners.push((
                    at,
                    Solution::from_dense(&Vec::from_iter(assignment.iter().map(|&count| count as f64).chain(flows))),
                ));
            }
        }
        (edges, corners)
    }
}

impl Spelling {
    fn draw(network: &Network, random: &mut Rng) -> Self {
        // A cent must stay clear of the tolerance, which is 1e-6 or else 1e-5 of a row's terms.
        let smallest = if network.demands[0] > -10_000 { -6 } else { -3 };
        let (unit, is_mixed) = (pick(random, &[0, 0, 0, 0, 3, 6, -3, smallest]), random.u8(..6) == 0);
        let flow_units = network
            .arcs
            .iter()
            .map(|_| {
                unit + if is_mixed {
                    pick(random, &[0, 0, if unit > smallest || smallest < -3 { -3 } else { 0 }, 3])
                } else {
                    0
                }
            })
            .collect();
        // Beside a penalty, the difference would rightly be paid for.
        let may_tie = unit == 0 && !network.has_penalty && network.demands[0] > -10_000_000;
        Self {
            flow_units,
            balance_unit: unit,
            objective_units: [pick(random, &[0, 0, 0, -6, 3]), pick(random, &[0, 0, 0, -3, 3])],
            idle_bound: pick(random, &[INFINITY, INFINITY, 1e11, 1e12]),
            has_supply_row: random.bool(),
            near_tie: if may_tie { pick(random, &[0.0, 1.3e-8, 4.7e-8]) } else { 0.0 },
        }
    }
}

/// In the network's own units.
fn edges(front: &Front, spelling: &Spelling) -> Vec<Edge> {
    let at = |values: &[f64]| [0, 1].map(|k| values[k] / 10_f64.powi(spelling.objective_units[k]));
    let points = front.outcomes.iter().map(|outcome| [at(&outcome.values); 2]);
    points.chain(front.segments.iter().map(|segment| [at(&segment.from), at(&segment.to)])).collect()
}

/// Near zero, the resolution of an objective follows the cost of one unit of flow, in the model's units.
fn least_continuous_cost(model: &Model, k: usize) -> f64 {
    let costs = model.columns().iter().zip(&model.objectives()[k].costs).filter(|item| !item.0.integer);
    costs.map(|item| item.1.abs()).filter(|&cost| cost > 0.0).reduce(f64::min).unwrap_or(0.0)
}

pub fn assert_exact(seed: u64, soak: &mut Soak) {
    let random = &mut Rng::with_seed(seed);
    let network = Network::draw(random);
    let spelling = Spelling::draw(&network, random);
    let (all, mut corners) = network.attainable(&spelling);
    // A few resolutions, and what doubles lose of terms that cancel.
    let model = network.model(&spelling);
    let near_zero =
        |k: usize| (2e-8 * least_continuous_cost(&model, k) / 10_f64.powi(spelling.objective_units[k])).max(1e-6);
    let least_error = [near_zero(0) + 1e-15 * network.turnover + 1e3 * spelling.near_tie, near_zero(1)];
    let moved = |at: [f64; 2], sign: f64| [0, 1].map(|k| at[k] + sign * (least_error[k] + 4e-8 * at[k].abs()));
    let reaches = |edges: &[Edge], at: [f64; 2]| least(edges, 0, at[1]) <= at[0];
    corners
        .retain(|&(at, _)| !reaches(&all, [moved(at, -1.0)[0], at[1]]) && !reaches(&all, [at[0], moved(at, -1.0)[1]]));
    let (pareto, solutions): (Vec<_>, Vec<_>) = corners.into_iter().unzip();
    // A near tie, or the rounding of a vast turnover, moves the values of the oracle's solutions by more than a resolution.
    let is_sharp = spelling.near_tie == 0.0 && network.turnover == 0.0;
    let front = soak.solve(&model, if is_sharp { &solutions } else { &[] }, seed);
    let ours = edges(&front, &spelling);
    let samples =
        |edges: &[Edge]| Vec::from_iter(edges.iter().flat_map(|&[a, b]| [a, b, [0, 1].map(|k| 0.5 * (a[k] + b[k]))]));
    for at in samples(&ours) {
        assert!(reaches(&all, moved(at, 1.0)), "seed {seed}: {at:?} cannot be attained");
    }
    if front.status == Status::Unproven {
        return;
    }
    assert_eq!(front.status, if all.is_empty() { Status::Infeasible } else { Status::Complete }, "seed {seed}");
    for at in samples(&all) {
        assert!(reaches(&ours, moved(at, 1.0)), "seed {seed}: {at:?} is missed");
    }
    for [at, _] in ours.into_iter().take(front.outcomes.len()) {
        let is_near = |known: &[f64; 2]| (0..2).all(|k| (moved(at, -1.0)[k]..=moved(at, 1.0)[k]).contains(&known[k]));
        assert!(pareto.iter().any(is_near), "seed {seed}: {at:?} is dominated");
    }
}
