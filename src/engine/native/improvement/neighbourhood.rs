//! Which columns of a solution are set free. Each kind of neighbourhood is an order in which the others are fixed, with
//! propagation, until few enough are left (Perron, Shaw and Furnon, 2004).

use std::cmp::Reverse;
use std::collections::BinaryHeap;

use fastrand::Rng;

use crate::engine::meter::Meter;
use crate::engine::native::domain::Domain;
use crate::engine::native::presolve::{PresolvedProblem, presolve_keeping_solutions};
use crate::engine::shared::Shared;
use crate::engine::tolerance::INTEGRALITY;
use crate::front::{Key, Solution};
use crate::lp::Matrix;

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Kind {
    /// The columns near a few that are in use, by way of shared rows.
    Walk,
    /// A few related choices are taken back, and all that could replace them is free.
    Release,
    Random,
    /// Some of the columns that are in the most rows, with all that depends on them.
    Switches,
    /// Where two solutions differ, and what is near there.
    Crossover,
}

impl Kind {
    pub const ALL: [Kind; 5] = [Kind::Release, Kind::Walk, Kind::Switches, Kind::Crossover, Kind::Random];

    pub fn name(self) -> &'static str {
        match self {
            Kind::Walk => "walk-neighbourhood",
            Kind::Release => "release-neighbourhood",
            Kind::Random => "random-neighbourhood",
            Kind::Switches => "switch-neighbourhood",
            Kind::Crossover => "crossover",
        }
    }
}

/// What all threads know of the model.
pub struct Neighbourhoods {
    pub(super) problem: PresolvedProblem,
    columns: Matrix,
    /// The columns that are fixed and counted. Among many binary columns, general integer ones mostly follow from those.
    decisions: Vec<usize>,
}

impl Neighbourhoods {
    /// None if the model is infeasible.
    pub fn new(shared: &Shared, meter: &mut Meter) -> Option<Self> {
        let problem = presolve_keeping_solutions(shared, meter)?;
        let (mip, mut rows) = (&problem.mip, Matrix::default());
        mip.rows.iter().for_each(|row| rows.push_line(row.entries.iter().copied()));
        let mut decisions: Vec<usize> = (0..mip.integers).filter(|&j| mip.is_binary(j)).collect();
        if 3 * decisions.len() < 2 * mip.integers {
            decisions = (0..mip.integers).collect();
        }
        Some(Self { columns: rows.transposed(mip.width()), decisions, problem })
    }

    pub(super) fn decisions(&self) -> &[usize] {
        &self.decisions
    }

    pub(super) fn values(&self, solution: &Solution) -> Vec<f64> {
        let dense = solution.to_dense(self.problem.origins.iter().max().map_or(0, |last| last + 1));
        self.problem.origins.iter().enumerate().map(|(j, &origin)| dense[origin] / self.problem.unit(j)).collect()
    }

    /// The decisions, in the order in which to fix them. `other` is a second solution, and about `size` will stay free.
    pub(super) fn order(
        &self,
        kind: Kind,
        [centre, other]: [&[f64]; 2],
        size: usize,
        random: &mut Rng,
        work: &mut u64,
    ) -> Vec<usize> {
        let mip = &self.problem.mip;
        let is_used = |j: usize| (centre[j] - mip.lower[j]).abs() > INTEGRALITY;
        let mut order = self.decisions.clone();
        random.shuffle(&mut order);
        *work += 60 * order.len() as u64;
        let centres = 1 << random.usize(..4);
        let mut starts: Vec<usize> = order.iter().copied().filter(|&j| is_used(j)).take(centres).collect();
        let near = match kind {
            Kind::Random => return order,
            Kind::Switches => {
                let noise = |j: usize| self.columns.line(j).len() as f64 * (1.0 + 2.0 * random.f64());
                let mut keyed: Vec<_> =
                    order.iter().copied().map(noise).map(Key::new).zip(order.iter().copied()).collect();
                keyed.sort_unstable_by_key(|item| Reverse(item.0));
                return keyed.into_iter().map(|item| item.1).collect();
            }
            Kind::Walk => self.walk(&starts, |_| true, 2 * size, random, work),
            Kind::Release => self.walk(&starts, is_used, size, random, work),
            Kind::Crossover => {
                starts.splice(..0, order.iter().copied().filter(|&j| centre[j] != other[j]));
                self.walk(&starts, |_| true, 2 * size, random, work)
            }
        };
        let mut nearness = vec![0; mip.width()];
        near.iter().rev().zip(1_u32..).for_each(|(&j, rank)| nearness[j] = rank);
        order.sort_by_key(|&j| (kind == Kind::Release && !is_used(j), nearness[j]));
        order
    }

    /// The columns nearest to `starts`, until `count` integer ones are among them. Rows are the longer to cross the more
    /// columns they have, and by chance.
    fn walk(
        &self,
        starts: &[usize],
        may_enter: impl Fn(usize) -> bool,
        count: usize,
        random: &mut Rng,
        work: &mut u64,
    ) -> Vec<usize> {
        let (mip, width) = (&self.problem.mip, self.problem.mip.width());
        // Columns, and then rows.
        let (mut is_reached, mut near, mut integers) = (vec![false; width + mip.rows.len()], Vec::new(), 0);
        let mut waiting: BinaryHeap<_> = starts.iter().map(|&j| (Reverse(Key::new(0.0)), 0_u64, j)).collect();
        while let Some((_, distance, at)) = waiting.pop().filter(|_| integers < count) {
            if std::mem::replace(&mut is_reached[at], true) {
                continue;
            }
            let mut reach = |next: usize, length: usize| {
                let distance = f64::from_bits(distance) + (length as f64).sqrt() * (0.1 + random.f64());
                waiting.extend((!is_reached[next]).then(|| (Reverse(Key::new(distance)), distance.to_bits(), next)));
                *work += 60;
            };
            if let Some(row) = at.checked_sub(width).map(|row| &mip.rows[row].entries) {
                row.iter().map(|entry| entry.0 as usize).filter(|&j| may_enter(j)).for_each(|j| reach(j, row.len()));
            } else {
                near.push(at);
                integers += usize::from(at < mip.integers);
                for row in self.columns.line(at).iter().map(|entry| entry.0 as usize) {
                    reach(width + row, mip.rows[row].entries.len());
                }
            }
        }
        near
    }

    /// Fixes columns at their values in `centre` until at most `size` decisions are left. Returns how many are.
    pub(super) fn fix(
        &self,
        order: &[usize],
        centre: &[f64],
        size: usize,
        domain: &mut Domain,
        work: &mut u64,
    ) -> usize {
        let is_open = |domain: &Domain, j: usize| domain.lower(j) < domain.upper(j);
        let mut is_counted = vec![false; self.problem.mip.width() + 3];
        order.iter().for_each(|&j| is_counted[j] = is_open(domain, j));
        let mut open = is_counted.iter().filter(|&&is_counted| is_counted).count();
        for &j in order {
            let length = domain.trail().len();
            if open <= size {
                break;
            } else if is_counted[j] && domain.try_fixing(j, centre[j], work) {
                for j in domain.trail()[length..].iter().map(|change| change.bound.signed.column()) {
                    open -= usize::from(!is_open(domain, j) && std::mem::take(&mut is_counted[j]));
                }
            }
        }
        open
    }
}
