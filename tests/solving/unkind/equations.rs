//! General integers in nearly parallel equations. The oracle joins the assignments of two halves by their sums.

use std::collections::HashMap;

use counterpoint::{Model, Sense, Solution, Status};
use fastrand::Rng;

use super::{Soak, decimal, disabled};
use crate::brute::assignments;
use crate::models::INFINITY;

struct Equations {
    uppers: Vec<i128>,
    /// The equations, then a knapsack, then the objectives.
    lines: Vec<Vec<i128>>,
    sides: Vec<i128>,
    /// Of the equations' decimals.
    exponent: i32,
    /// The first objective pays this for each half by which the first three columns pass 2, through a continuous column.
    overtime: Option<i128>,
}

fn product(line: &[i128], point: &[i128]) -> i128 {
    line.iter().zip(point).map(|(entry, value)| entry * value).sum()
}

impl Equations {
    /// With at least `10^digits` assignments.
    fn draw(random: &mut Rng, digits: u32) -> Self {
        let (mut uppers, most) = (Vec::<i128>::new(), 10_i128.pow(digits));
        while uppers.iter().map(|upper| upper + 1).product::<i128>() < most {
            uppers.push(random.i128(1..10));
        }
        let [kind, size, count, objectives] = [3, 4, 4, 5].map(|choices| random.i128(0..choices));
        let level = [1000, 7000, 20_000, 90_000][size as usize] + random.i128(0..1000);
        let mut line = |entry: &mut dyn FnMut(&mut Rng, usize) -> i128| {
            Vec::from_iter((0..uppers.len()).map(|j| entry(random, j)))
        };
        let (mut lines, exponent) = if kind == 0 {
            let net = line(&mut |random, _| [1, 1, 10, 100][size as usize] * random.i128(1000..1012));
            let gross = line(&mut |_, j| (119 * net[j] + 50) / 100);
            (vec![net, gross], -2)
        } else {
            (Vec::from_iter((0..2 + count / 3).map(|_| line(&mut |random, _| level + random.i128(0..5)))), 0)
        };
        let planted = line(&mut |random, j| random.i128(0..=uppers[j]));
        lines.push(line(&mut |random, _| random.i128(0..30)));
        let mut sides = Vec::from_iter(lines.iter().map(|line| product(line, &planted)));
        (0..2 + objectives / 4).for_each(|_| lines.push(line(&mut |random, _| random.i128(-20..=20))));
        sides[0] += i128::from(random.u8(..30) == 0);
        *sides.last_mut().unwrap() += random.i128(0..100);
        Self { uppers, lines, sides, exponent, overtime: random.bool().then(|| random.i128(0..3)) }
    }

    fn model(&self) -> Model {
        let (mut model, knapsack) = (Model::new(), self.sides.len() - 1);
        self.uppers.iter().for_each(|&upper| _ = model.add_column("", 0.0, upper as f64, true, &[]).unwrap());
        let entries =
            |line: &[i128], exponent| Vec::from_iter(line.iter().map(|&entry| decimal(entry, exponent)).enumerate());
        for (line, side) in self.lines.iter().zip(&self.sides).take(knapsack) {
            let side = decimal(*side, self.exponent);
            model.add_row("", side, side, &entries(line, self.exponent)).unwrap();
        }
        model.add_row("", -INFINITY, self.sides[knapsack] as f64, &entries(&self.lines[knapsack], 0)).unwrap();
        for costs in &self.lines[knapsack + 1..] {
            model.add_objective("", Sense::Minimise, &entries(costs, 0)).unwrap();
        }
        if let Some(price) = self.overtime {
            let column = model.add_column("", 0.0, INFINITY, false, &[]).unwrap();
            model.add_row("", -1.0, INFINITY, &[(0, -0.5), (1, -0.5), (2, -0.5), (column, 1.0)]).unwrap();
            model.set_cost(0, column, 2.0 * price as f64).unwrap();
        }
        model
    }

    /// Each Pareto outcome, in order, with a solution.
    fn front(&self) -> Vec<(Vec<i128>, Solution)> {
        let (half, knapsack) = (self.uppers.len() / 2, self.sides.len() - 1);
        let points = |uppers: &[i128]| assignments(uppers.iter().map(|&upper| (0, upper)).collect());
        let mut by_sums = HashMap::<Vec<i128>, Vec<Vec<i128>>>::new();
        for right in points(&self.uppers[half..]) {
            let missing = (0..knapsack).map(|row| self.sides[row] - product(&self.lines[row][half..], &right));
            by_sums.entry(missing.collect()).or_default().push(right);
        }
        let mut all = Vec::new();
        for left in points(&self.uppers[..half]) {
            let sums = Vec::from_iter(self.lines[..knapsack].iter().map(|line| product(line, &left)));
            for point in by_sums.get(&sums).into_iter().flatten().map(|right| [&left[..], right].concat()) {
                let mut outcome = Vec::from_iter(self.lines[knapsack + 1..].iter().map(|costs| product(costs, &point)));
                let halves = (point[..3].iter().sum::<i128>() - 2).max(0);
                outcome[0] += self.overtime.unwrap_or(0) * halves;
                all.extend(
                    (product(&self.lines[knapsack], &point) <= self.sides[knapsack])
                        .then_some((outcome, point, halves)),
                );
            }
        }
        all.sort_unstable();
        let mut front: Vec<(Vec<i128>, Solution)> = Vec::new();
        for (outcome, point, halves) in all {
            if !front.iter().any(|kept| kept.0.iter().zip(&outcome).all(|(theirs, ours)| theirs <= ours)) {
                let values = point.iter().map(|&value| value as f64).chain(self.overtime.map(|_| 0.5 * halves as f64));
                front.push((outcome, Solution::from_dense(&Vec::from_iter(values))));
            }
        }
        front
    }
}

pub fn assert_exact(seed: u64, soak: &mut Soak) {
    let random = &mut Rng::with_seed(seed);
    // Without these two parts, a search takes ten times as long.
    let digits =
        random.u32(4..if ["tableau", "presolve"].iter().any(|part| disabled(seed).contains(part)) { 6 } else { 8 });
    let equations = Equations::draw(random, digits);
    let (expected, solutions): (Vec<_>, Vec<_>) = equations.front().into_iter().unzip();
    let front = soak.solve(&equations.model(), &solutions, seed);
    if front.status != Status::Unproven {
        let whole = |value: &f64| Some(value.round() as i128).filter(|_| (value - value.round()).abs() < 1e-9).unwrap();
        let mut found =
            Vec::from_iter(front.outcomes.iter().map(|found| Vec::from_iter(found.values.iter().map(whole))));
        found.sort_unstable();
        let status = if expected.is_empty() { Status::Infeasible } else { Status::Complete };
        assert_eq!((front.status, found), (status, expected), "seed {seed}");
    }
}
