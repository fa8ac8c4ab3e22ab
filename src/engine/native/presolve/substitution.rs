//! Solves an equation for one column and substitutes it out: doubleton equations, implied free columns and slacks
//! (Achterberg and others, 2020, section 4.5).
//!
//! A pass picks independent substitutions and then rewrites each row once, so it takes linear time.

use super::presolved::Substitution;
use super::presolver::{Presolver, Reduction, Timing};
use super::row::Row;
use crate::engine::meter::Meter;
use crate::engine::native::domain::{Activity, Infeasible};
use crate::engine::tolerance::{ARITHMETIC_NOISE, PRODUCT_ROUNDING};
use crate::front::Resolution;
use crate::lp::{Entry, Matrix};

/// The widest ratio of the pivot to another coefficient of its equation.
const WIDEST_FACTOR: f64 = 1e3;
/// Larger constants or values would cause cancellation in the sides and the objectives.
const LARGEST_SHIFT: f64 = 1e6;
/// With the two limits above, this keeps integer arithmetic exact in doubles.
const LARGEST_ENTRY: f64 = 1e8;
/// Rows searched for an implied bound. Only a doubleton equation, which needs none, can substitute a longer column.
const MOST_IMPLYING_ROWS: usize = 8;

pub struct Substitutions;

impl Reduction for Substitutions {
    fn name(&self) -> &'static str {
        "substitution"
    }

    fn timing(&self) -> Timing {
        Timing::Often
    }

    fn apply(&self, presolver: &mut Presolver, meter: &mut Meter) -> Result<(), Infeasible> {
        if !presolver.rows.iter().any(Row::is_equation) {
            return Ok(());
        }
        let first = presolver.substitutions.len();
        let mut pass = Pass::new(presolver, meter);
        let mut equations: Vec<usize> =
            (0..presolver.rows.len()).filter(|&row| presolver.rows[row].is_equation()).collect();
        equations.sort_by_key(|&row| presolver.rows[row].entries.len());
        for row in equations {
            if !meter.spend(30 * presolver.rows[row].entries.len()) {
                break;
            }
            if let Some(pivot) = pass.choose(row, presolver).filter(|pivot| keeps_costs_clear(row, pivot, presolver)) {
                pass.eliminate(row, pivot, presolver);
            }
        }
        let mut rows = std::mem::take(&mut presolver.rows);
        let mut of_column = vec![None; presolver.width()];
        presolver.substitutions[first..].iter().for_each(|new| of_column[new.column] = Some(new));
        for (row, _) in rows.iter_mut().zip(pass.is_stale).filter(|item| item.1) {
            rewrite(row, &of_column, &presolver.integer);
            meter.work += 40 * row.entries.len() as u64;
        }
        presolver.rows = rows;
        Ok(())
    }
}

/// A column to solve an equation for.
struct Pivot {
    column: usize,
    coefficient: f64,
    /// Whether other bounds and rows imply its lower and its upper bound.
    is_implied: [bool; 2],
}

struct Pass {
    columns: Matrix,
    activities: Vec<Activity>,
    /// Rows with a column that this pass has substituted. Until rewritten, they give no pivot and no implied bound.
    is_stale: Vec<bool>,
    /// Columns in the terms of one of this pass's substitutions.
    is_used: Vec<bool>,
    has_large_entry: Vec<bool>,
}

impl Pass {
    fn new(presolver: &Presolver, meter: &mut Meter) -> Self {
        meter.work += 10 * presolver.nonzeros() as u64;
        let columns = presolver.columns(meter);
        Self {
            has_large_entry: columns
                .lines()
                .map(|line| line.iter().any(|entry| entry.1.abs() > LARGEST_ENTRY))
                .collect(),
            columns,
            activities: presolver.rows.iter().map(|row| presolver.activity(row)).collect(),
            is_stale: vec![false; presolver.rows.len()],
            is_used: vec![false; presolver.width()],
        }
    }

    /// The pivot with the least fill-in, among those that add no nonzeros. The objectives count as rows.
    fn choose(&self, index: usize, presolver: &Presolver) -> Option<Pivot> {
        let row = &presolver.rows[index];
        let is_near_zero = |j: usize| presolver.lower[j] <= LARGEST_SHIFT && presolver.upper[j] >= -LARGEST_SHIFT;
        if self.is_stale[index] || row.entries.len() < 2 || !row.terms().all(|(j, _)| is_near_zero(j)) {
            return None;
        }
        let (is_integral, length) = (presolver.is_integral(row), row.entries.len() as isize);
        let (least, most) =
            row.terms().fold((f64::INFINITY, 0.0_f64), |(least, most), (_, a)| (least.min(a.abs()), most.max(a.abs())));
        let costless =
            Vec::from_iter(presolver.costs.iter().map(|costs| row.terms().filter(|term| costs[term.0] == 0.0).count()));
        let candidate = |(column, coefficient): (usize, f64)| {
            let (size, line, cost) = (coefficient.abs(), self.columns.line(column), presolver.cost(column));
            let new_costs: isize =
                cost.clone().zip(&costless).filter(|item| item.0 != 0.0).map(|item| *item.1 as isize - 1).sum();
            let fill = (line.len() as isize - 1) * (length - 2) - length + new_costs;
            let is_stable = most <= WIDEST_FACTOR * size
                && size <= WIDEST_FACTOR * least
                && row.upper.abs() <= LARGEST_SHIFT * size;
            let stays_integral = !presolver.integer[column] || (is_integral && size == 1.0);
            if fill > 0 || !is_stable || !stays_integral || self.is_used[column] || !presolver.is_live(column) {
                return None;
            }
            // An objective with no step resolves values down to the rounding of its costs, so those must not change.
            let is_movable = |(cost, resolution): (f64, &Resolution)| match resolution {
                Resolution::Rounded { .. } => cost == 0.0,
                _ => cost.abs() <= LARGEST_ENTRY,
            };
            if !cost.zip(&presolver.resolutions).all(is_movable) || self.has_large_entry[column] {
                return None;
            }
            let is_implied = self.implied_sides(column, presolver);
            let is_slack = line.len() == 1 && presolver.cost_locks(column) == [false; 2];
            let rank = (presolver.integer[column], is_implied != [true; 2], fill, line.len());
            (length == 2 || is_slack || is_implied == [true; 2])
                .then_some((rank, Pivot { column, coefficient, is_implied }))
        };
        row.terms().filter_map(candidate).min_by_key(|found| found.0).map(|found| found.1)
    }

    fn implied_sides(&self, column: usize, presolver: &Presolver) -> [bool; 2] {
        let mut implied = [f64::NEG_INFINITY, f64::INFINITY];
        let rows = self.columns.line(column).iter().take(MOST_IMPLYING_ROWS);
        for &(index, coefficient) in rows.filter(|entry| !self.is_stale[entry.0 as usize]) {
            let (row, activity) = (&presolver.rows[index as usize], &self.activities[index as usize]);
            let [lower, upper] = activity.implied([row.lower, row.upper], coefficient, presolver.bounds(column));
            implied = [implied[0].max(lower), implied[1].min(upper)];
        }
        presolver.implied_sides(column, implied)
    }

    /// Leaves the other rows to [`rewrite`]. The equation becomes a ranged row that enforces the column's bounds.
    fn eliminate(&mut self, index: usize, Pivot { column, coefficient, is_implied }: Pivot, presolver: &mut Presolver) {
        let [lower, upper] = presolver.bounds(column);
        let row = &mut presolver.rows[index];
        row.set_coefficient(column, 0.0);
        let terms: Vec<Entry> = row.entries.iter().map(|&(j, entry)| (j, -entry / coefficient)).collect();
        let (side, constant) = (row.upper, row.upper / coefficient + 0.0);
        let bounds =
            [if is_implied[0] { f64::NEG_INFINITY } else { lower }, if is_implied[1] { f64::INFINITY } else { upper }];
        let [a, b] = bounds.map(|bound| cancelled(side, -coefficient * bound));
        (row.lower, row.upper) = (a.min(b), a.max(b));
        let substitution = Substitution { column, constant, terms };
        let terms = &substitution.terms;
        if row.is_removed() {
            row.remove();
        } else if !presolver.integer[column] {
            let finite = bounds.into_iter().filter(|bound| bound.is_finite());
            row.add_noise(
                coefficient,
                finite.fold(substitution.size(), |size, bound| size.max(bound.abs().min(LARGEST_SHIFT))),
            );
        }
        for (costs, offset) in presolver.costs.iter_mut().zip(&mut presolver.offset) {
            let cost = std::mem::take(&mut costs[column]);
            *offset += cost * constant;
            terms.iter().for_each(|&(j, factor)| costs[j as usize] = cancelled(costs[j as usize], cost * factor));
        }
        self.columns.line(column).iter().for_each(|entry| self.is_stale[entry.0 as usize] = true);
        terms.iter().for_each(|term| self.is_used[term.0 as usize] = true);
        presolver.substitutions.push(substitution);
        presolver.is_substituted[column] = true;
        presolver.changes += 1;
    }
}

/// Whether each cost that the substitution changes ends up clearly zero or clearly nonzero. One in between may be a small
/// real cost, which matters over a large range.
fn keeps_costs_clear(row: usize, pivot: &Pivot, presolver: &Presolver) -> bool {
    presolver.costs.iter().filter(|costs| costs[pivot.column] != 0.0).all(|costs| {
        presolver.rows[row].terms().all(|(j, entry)| {
            let added = costs[pivot.column] * (-entry / pivot.coefficient);
            cancelled(costs[j], added) != 0.0 || (costs[j] + added).abs() <= PRODUCT_ROUNDING * added.abs()
        })
    })
}

/// The sum, or zero if it is only rounding error.
fn cancelled(a: f64, b: f64) -> f64 {
    let is_noise =
        b.is_finite() && (a + b).abs() <= ARITHMETIC_NOISE * b.abs() && (a.fract() != 0.0 || b.fract() != 0.0);
    if is_noise { 0.0 } else { a + b }
}

fn rewrite(row: &mut Row, of_column: &[Option<&Substitution>], integer: &[bool]) {
    for (j, coefficient) in std::mem::take(&mut row.entries) {
        let Some(substitution @ Substitution { constant, terms, .. }) = of_column[j as usize] else {
            row.entries.push((j, coefficient));
            continue;
        };
        row.entries.extend(terms.iter().map(|&(j, factor)| (j, coefficient * factor)));
        [row.lower, row.upper] = [row.lower, row.upper].map(|side| cancelled(side, -coefficient * constant));
        if !integer[j as usize] {
            row.add_noise(coefficient, substitution.size());
        }
    }
    row.entries.sort_by_key(|entry| entry.0);
    row.entries.dedup_by(|later, kept| {
        if later.0 == kept.0 {
            kept.1 = cancelled(kept.1, later.1);
        }
        later.0 == kept.0
    });
    row.entries.retain(|entry| entry.1 != 0.0);
    row.is_edited = true;
}

#[cfg(test)]
mod tests {
    use super::super::testing::*;
    use super::Substitutions;

    #[test]
    fn a_doubleton_passes_on_its_bounds_and_both_costs() {
        let rows: Rows = &[(1.0, &[1.0, -2.0], 1.0), (-INFINITY, &[3.0, 1.0, 1.0], 20.0)];
        let presolver = reduced(&Substitutions, 3, &[[0.0, 5.0]; 3], rows, [&[1.0, 1.0], &[2.0, 0.0, 1.0]]);
        assert_eq!(dense(&presolver), [(-4.0, vec![0.0, -2.0, 0.0], INFINITY), (-INFINITY, vec![0.0, 7.0, 1.0], 17.0)]);
        assert_eq!((Vec::from_iter(presolver.cost(1)), presolver.offset.clone()), (vec![3.0, 4.0], vec![1.0, 2.0]));
        assert_eq!(presolver.finish().unwrap().restore(&[(0, 2.0)], 3).to_dense(3), [5.0, 2.0, 0.0]);
    }

    #[test]
    fn an_implied_free_column_takes_its_equation_along() {
        let rows: Rows = &[(0.0, &[1.0, 1.0, -1.0], 0.0), (-INFINITY, &[1.0, 0.0, 1.0], 5.0)];
        let presolver = reduced(&Substitutions, 2, &[[0.0, 3.0], [0.0, 3.0], [0.0, INFINITY]], rows, FREE);
        assert_eq!(dense(&presolver), [(-INFINITY, vec![2.0, 1.0, 0.0], 5.0)]);
    }

    #[test]
    fn a_slack_becomes_a_range_and_an_integer_is_never_defined_by_it() {
        let presolver = reduced(&Substitutions, 2, &[[0.0, 4.0]; 3], &[(6.0, &[1.0, 3.0, 1.0], 6.0)], FREE);
        assert_eq!(dense(&presolver), [(2.0, vec![1.0, 3.0, 0.0], 6.0)]);
    }
}
