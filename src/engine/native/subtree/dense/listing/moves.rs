//! The integer steps that lead from a tableau's point to every integer point within a gap.

use crate::engine::tolerance::INTEGRALITY;
use crate::lp::{Lane, Tableau, Variable, VariableInfo};

/// One word has a bit for each.
pub const MOST_MOVES: usize = 64;
/// A slack that can afford this many steps is better kept as a row.
const MANY_STEPS: f64 = 4.0;

/// One step along a column.
#[derive(Clone, Copy)]
pub struct Move {
    pub column: usize,
    pub step: f64,
    /// At least what it adds to the cost of a point that meets the rows.
    pub cost: f64,
    /// Whether it can only follow the move before it, along the same column.
    pub repeats: bool,
}

#[derive(Default)]
pub struct Moves {
    /// A copy in which every column moves in steps.
    pub tableau: Tableau,
    /// Cheapest first.
    pub list: Vec<Move>,
    pub gap: f64,
    /// The cost of the first point with that gap.
    pub cutoff: f64,
}

/// Whether a column is a slack with no steps, or many. Variables from `integers` on are slacks.
#[inline(always)]
fn is_loose(variable: &Variable, step_cost: f64, gap: f64, integers: u32) -> bool {
    variable.id >= integers && MANY_STEPS * step_cost <= gap
}

/// About how many values the integer variables have together that would take the place of the loose columns.
#[inline(always)]
pub fn free_values(tableau: &Tableau, gap: f64, steps: &[f64], integers: u32) -> f64 {
    let (columns, rows) = tableau.variables().split_at(tableau.width());
    let (mut values, mut count, mut product) = (0.0, 0.0_f64, 1.0);
    for basic in rows.iter().filter(|basic| basic.id < integers && basic.lower < basic.upper) {
        (values, count) = (values + basic.upper - basic.lower + 1.0, count + 1.0);
    }
    for (column, variable) in columns.iter().enumerate().filter(|item| item.1.lower < item.1.upper) {
        let cost = Lane::get(tableau.reduced_costs(), column) * steps[variable.id as usize];
        product *= if is_loose(variable, cost, gap, integers) { values / count.max(1.0) } else { 1.0 };
    }
    product
}

impl Moves {
    /// Each loose column changes places with a basic integer variable, whose moves are then free. None if one cannot, or
    /// there are too many moves.
    #[inline(always)]
    pub fn choose(
        &mut self,
        source: &Tableau,
        gap: f64,
        known: &VariableInfo,
        integers: u32,
        scratch: &mut [Lane],
    ) -> Option<()> {
        (self.gap, self.cutoff) = (gap, source.objective() + gap);
        self.tableau.copy_from(source);
        self.list.clear();
        for (column, variable) in source.variables()[..source.width()].iter().enumerate() {
            let (mut range, mut step) = (Lane::get(source.ranges(), column), known.steps[variable.id as usize]);
            let mut cost = Lane::get(source.reduced_costs(), column).max(0.0).abs() * step;
            if range == 0.0 {
                continue;
            } else if is_loose(variable, cost, gap, integers) {
                let may_leave = |basic: &Variable| basic.id < integers && basic.lower.is_finite();
                self.tableau.exchange_for(column, may_leave, known.extents, scratch)?;
                (range, step, cost) = (Lane::get(self.tableau.ranges(), column), 1.0, 0.0);
            }
            let count = ((range / step).min(gap / cost) + INTEGRALITY) as usize;
            if count > MOST_MOVES - self.list.len() {
                return None;
            }
            self.list.extend((0..count).map(|index| Move { column, step, cost, repeats: index > 0 }));
        }
        self.list.sort_unstable_by_key(|next| (next.cost.to_bits(), next.column, next.repeats));
        Some(())
    }

    /// For the tableau's rows, and the cost as a last one.
    #[inline(always)]
    pub fn lanes(&self) -> usize {
        (self.tableau.variables().len() - self.tableau.width() + 1).div_ceil(Lane::WIDTH)
    }
}
