//! Fixes each binary column to 0 and to 1 and propagates (Savelsbergh, 1994). That fixes columns, finds bounds and
//! equations that hold in both cases, and tightens the rows that one value makes redundant.

use super::presolver::{Presolver, Reduction, Timing, tidied_bound};
use super::row::Row;
use super::twin_switches::TwinSwitches;
use super::work_limit::WorkLimit;
use crate::engine::meter::Meter;
use crate::engine::native::domain::{Bound, Domain, Infeasible, Reason};
use crate::engine::tolerance::{LARGEST_DERIVED_BOUND, SUM_ROUNDING};
use crate::lp::Matrix;

const WORK_PER_NONZERO: usize = 300;
const WORK_PER_SUCCESS: usize = 50_000;
/// A longer row seldom becomes redundant, and is expensive to test.
const LONGEST_ROW: usize = 100;
/// The least change to a coefficient, and the least new coefficient, relative to the row's largest.
const LEAST_GAIN: f64 = 1e-3;

pub struct Probing;

impl Reduction for Probing {
    fn name(&self) -> &'static str {
        "probing"
    }

    fn timing(&self) -> Timing {
        Timing::Seldom
    }

    fn apply(&self, presolver: &mut Presolver, meter: &mut Meter) -> Result<(), Infeasible> {
        let mut order: Vec<usize> = (0..presolver.width()).filter(|&j| presolver.is_binary(j)).collect();
        if order.is_empty() {
            return Ok(());
        }
        let mut prober = Prober::new(presolver, meter);
        // Short rows imply the most.
        let mut promise = vec![0.0; presolver.width()];
        for row in &presolver.rows {
            row.terms().for_each(|(j, _)| promise[j] += 1.0 / row.entries.len() as f64);
        }
        order.sort_by(|&a, &b| promise[b].total_cmp(&promise[a]));
        let mut work_limit = WorkLimit::new(WORK_PER_NONZERO, prober.columns.nonzeros(), meter);
        for j in order {
            let (before, start) = (presolver.changes, prober.domain.trail().len());
            if presolver.is_binary(j) {
                prober.probe(j, presolver, meter)?;
            }
            work_limit.earn(WORK_PER_SUCCESS * (presolver.changes - before));
            work_limit.earn_by_removing(prober.nonzeros_fixed_since(start));
            if !work_limit.spend(0, meter) {
                break;
            }
        }
        prober.twins.tie(presolver);
        Ok(())
    }
}

/// Integer columns, each with the bounds that a probe has left it, sorted by column.
type Narrowed = Vec<(usize, [f64; 2])>;

struct Prober {
    domain: Domain,
    /// The presolver's column for each of the domain's, and the reverse.
    origins: Vec<usize>,
    positions: Vec<usize>,
    columns: Matrix,
    /// Columns that a new equation already ties to another.
    is_tied: Vec<bool>,
    twins: TwinSwitches,
}

impl Prober {
    fn new(presolver: &Presolver, meter: &mut Meter) -> Self {
        let mut origins: Vec<usize> = (0..presolver.width()).collect();
        let mut mip = presolver.arrange(&mut origins, presolver.rows.iter().cloned());
        mip.costs.iter_mut().for_each(|costs| costs.fill(0.0));
        let mut positions = vec![0; origins.len()];
        origins.iter().enumerate().for_each(|(position, &j)| positions[j] = position);
        meter.work += 60 * mip.nonzeros() as u64;
        let columns = presolver.columns(meter);
        Self {
            twins: TwinSwitches::new(presolver, &columns),
            domain: Domain::new(&mip),
            is_tied: vec![false; origins.len()],
            origins,
            positions,
            columns,
        }
    }

    fn bounds(&self, j: usize) -> [f64; 2] {
        [self.domain.lower(self.positions[j]), self.domain.upper(self.positions[j])]
    }

    fn narrow(&mut self, j: usize, [lower, upper]: [f64; 2], meter: &mut Meter) -> Result<(), Infeasible> {
        self.domain.tighten(Bound::lower(self.positions[j], lower), Reason::Branching)?;
        self.domain.tighten(Bound::upper(self.positions[j], upper), Reason::Branching)?;
        self.domain.propagate(&mut meter.work)
    }

    fn nonzeros_fixed_since(&self, start: usize) -> usize {
        let fixed = self.changed_since(start).into_iter().filter(|&j| self.bounds(j)[0] == self.bounds(j)[1]);
        fixed.map(|j| self.columns.line(j).len()).sum()
    }

    /// The columns whose bounds have changed since the trail had this length, sorted.
    fn changed_since(&self, start: usize) -> Vec<usize> {
        let changes = self.domain.trail()[start..].iter();
        let mut changed: Vec<usize> =
            changes.filter_map(|change| self.origins.get(change.bound.signed.column()).copied()).collect();
        changed.sort_unstable();
        changed.dedup();
        changed
    }

    fn probe(&mut self, j: usize, presolver: &mut Presolver, meter: &mut Meter) -> Result<(), Infeasible> {
        let start = self.domain.trail().len();
        let common = match [0.0, 1.0].map(|value| self.try_value(j, value, presolver, meter)) {
            [None, None] => return Err(Infeasible),
            [None, Some(_)] => vec![(j, [1.0; 2])],
            [Some(_), None] => vec![(j, [0.0; 2])],
            [Some(at_zero), Some(at_one)] => self.compare(j, &at_zero, &at_one, presolver),
        };
        common.into_iter().try_for_each(|(column, bounds)| self.narrow(column, bounds, meter))?;
        for column in self.changed_since(start) {
            if presolver.integer[column] {
                presolver.restrict(column, self.bounds(column))?;
            }
        }
        Ok(())
    }

    /// None if column `j` cannot have this value.
    fn try_value(&mut self, j: usize, value: f64, presolver: &mut Presolver, meter: &mut Meter) -> Option<Narrowed> {
        let start = self.domain.trail().len();
        let narrowed = self.narrow(j, [value; 2], meter).ok().map(|()| {
            let changed = self.changed_since(start);
            meter.work += 100 + 30 * changed.len() as u64;
            if changed.len() > 1 {
                if value == 0.0 {
                    let Self { twins, domain, positions, columns, .. } = self;
                    let bounds = |j: usize| [domain.lower(positions[j]), domain.upper(positions[j])];
                    meter.work += twins.note_probe(j, &changed, bounds, columns, presolver) as u64;
                }
                for row in self.columns.line(j).iter().map(|entry| entry.0 as usize) {
                    let length = presolver.rows[row].entries.len();
                    if length <= LONGEST_ROW {
                        meter.work += 10 + 8 * length as u64;
                        presolver.changes += usize::from(self.tighten_row(row, j, value, presolver).is_some());
                    }
                }
            }
            changed
                .into_iter()
                .filter(|&other| other != j && presolver.integer[other])
                .map(|other| (other, self.bounds(other)))
                .collect()
        });
        self.domain.backtrack(start);
        narrowed
    }

    /// Adds the equations that the two probes of `j` show, and returns the bounds that hold in both.
    fn compare(&mut self, j: usize, at_zero: &Narrowed, at_one: &Narrowed, presolver: &mut Presolver) -> Narrowed {
        let mut common = Vec::new();
        for &(other, zero) in at_zero {
            let Ok(at) = at_one.binary_search_by_key(&other, |item| item.0) else { continue };
            let one = at_one[at].1;
            common.push((other, [zero[0].min(one[0]), zero[1].max(one[1])]));
            let is_determined = zero[0] == zero[1] && one[0] == one[1] && zero != one;
            if is_determined && !self.is_tied[j] && !std::mem::replace(&mut self.is_tied[other], true) {
                presolver.add_row(Row::new(zero[0], vec![(other as u32, 1.0), (j as u32, zero[0] - one[0])], zero[0]));
            }
        }
        common
    }

    /// If the probe `x_j = value` makes the row redundant, tightens it for that value and keeps it the same for the other.
    fn tighten_row(&self, index: usize, j: usize, value: f64, presolver: &mut Presolver) -> Option<()> {
        let row = &presolver.rows[index];
        let (sign, side) = row.only_side()?;
        let (mut rest, mut magnitude, mut largest) = (0.0, 0.0, 0.0_f64);
        for (other, coefficient) in row.terms().filter(|term| term.0 != j) {
            let term = sign * coefficient * tidied_bound(self.bounds(other)[usize::from(sign * coefficient > 0.0)]);
            (rest, magnitude, largest) = (rest + term, magnitude + term.abs(), largest.max(coefficient.abs()));
        }
        // The right-hand side for the other terms, with the column at 0 and at 1.
        let old = sign * row.coefficient(j);
        let mut allowed = [side, side - old];
        let slack = allowed[value as usize] - rest;
        if !(slack > LEAST_GAIN * old.abs().max(largest) && magnitude + side.abs() + old.abs() < LARGEST_DERIVED_BOUND)
        {
            return None;
        }
        let rounding = if rest.fract() == 0.0 { 0.0 } else { SUM_ROUNDING * magnitude };
        allowed[value as usize] = rest + rounding;
        let new = allowed[0] - allowed[1];
        if new != 0.0 && new.abs() < LEAST_GAIN * if largest > 0.0 { largest } else { old.abs() } {
            return None;
        }
        let row = &mut presolver.rows[index];
        row.set_coefficient(j, sign * new);
        row.set_side(sign, allowed[0]);
        row.noise += rounding + f64::EPSILON * new.abs();
        Some(())
    }
}

#[cfg(test)]
mod tests {
    use super::super::testing::*;
    use super::Probing;

    #[test]
    fn a_value_that_fails_fixes_its_column() {
        let rows: Rows =
            &[(-INFINITY, &[1.0, -1.0], 0.0), (-INFINITY, &[1.0, 0.0, -1.0], 0.0), (-INFINITY, &[0.0, 1.0, 1.0], 1.0)];
        assert_eq!(reduced(&Probing, 3, &[BINARY; 3], rows, FREE).upper, [0.0, 1.0, 1.0]);
    }

    #[test]
    fn columns_that_follow_each_other_get_an_equation() {
        let rows: Rows = &[(1.0, &[1.0, 0.0, 1.0], 1.0), (1.0, &[0.0, 1.0, 1.0], 1.0)];
        // With these costs no column is a switch, so the probes alone find the equations.
        let rows = dense(&reduced(&Probing, 3, &[BINARY; 3], rows, [&[-1.0; 3], &[]]));
        assert!(rows[2..].contains(&(1.0, vec![1.0, 0.0, 1.0], 1.0)) && rows.len() == 4, "{rows:?}");
    }

    #[test]
    fn an_implication_shrinks_a_big_m() {
        // With the first column at 1 the second is 0, which leaves the flow at most 3.
        let rows: Rows =
            &[(-INFINITY, &[-9.0, 0.0, 1.0], 0.0), (-INFINITY, &[1.0, 1.0], 1.0), (-INFINITY, &[0.0, -6.0, 1.0], 3.0)];
        let presolver = reduced(&Probing, 2, &[BINARY, BINARY, [0.0, 9.0]], rows, FREE);
        assert!((presolver.rows[0].coefficient(0) + 3.0).abs() < 1e-6, "{:?}", presolver.rows[0]);
    }
}
