//! Columns that a fixed binary one holds at zero. The simplex keeps them there anyway, but once fixed they can leave the
//! tableau.

use std::sync::Arc;

use crate::engine::native::mip::{Constraint, Mip};
use crate::lp::{Simplex, Tableau, Variable};

/// In a narrower tableau, this saves less than it costs.
const LEAST_WIDTH: usize = 32;

/// How a row lets one of its columns hold the others at zero.
#[derive(Clone, Copy, Debug)]
enum Rule {
    /// Any binary column that is 1 does.
    AtMostOne,
    /// This binary column does, when it is 0.
    Switch(u32),
}

#[derive(Clone, Debug, Default)]
pub struct Rules {
    /// By row of the relaxation. Empty if no row has one.
    by_row: Arc<[Option<Rule>]>,
}

/// The rows that hold their columns at zero.
#[derive(Default)]
pub struct Closed {
    rows: Vec<u32>,
    is_closed: Vec<bool>,
    /// By variable.
    is_held: Vec<bool>,
}

impl Closed {
    /// Marks or clears the rows' columns, or else the rows themselves.
    fn mark(&mut self, source: &Simplex, columns: bool, mark: bool) {
        for &row in &self.rows {
            if columns {
                source.row(row as usize).iter().for_each(|entry| self.is_held[entry.0 as usize] = mark);
            } else {
                self.is_closed[row as usize] = mark;
            }
        }
    }
}

fn rule(row: &Constraint, mip: &Mip) -> Option<Rule> {
    let is_binary = |j: u32| mip.is_binary(j as usize);
    if row.upper == 1.0 && row.entries.iter().all(|&(j, entry)| entry == 1.0 && is_binary(j)) {
        return Some(Rule::AtMostOne);
    }
    [(1.0, row.upper), (-1.0, row.lower)].into_iter().find_map(|(sign, side)| {
        let mut odd = row.entries.iter().filter(|&&(j, entry)| sign * entry <= 0.0 || mip.lower[j as usize] != 0.0);
        let (&(switch, _), None) = (odd.next()?, odd.next()) else { return None };
        (side == 0.0 && is_binary(switch)).then_some(Rule::Switch(switch))
    })
}

impl Rules {
    /// For a relaxation whose constraints start at row `first`.
    pub fn new(mip: &Mip, first: usize) -> Self {
        let rules = mip.rows.iter().map(|row| rule(row, mip));
        let rules: Vec<_> = std::iter::repeat_n(None, first).chain(rules).collect();
        if rules.iter().all(Option::is_none) {
            return Self::default();
        }
        Self { by_row: rules.into() }
    }

    #[inline(always)]
    pub fn apply_to(&self, tableau: &Tableau) -> bool {
        !self.by_row.is_empty() && tableau.width() >= LEAST_WIDTH
    }

    /// Follows the variables that were fixed since the last call. Returns how many columns that fixed, and whether it
    /// moved the point.
    pub fn follow(&self, tableau: &mut Tableau, source: &Simplex, closed: &mut Closed) -> (usize, bool) {
        closed.is_closed.resize(source.height(), false);
        closed.is_held.resize(source.lower().len(), false);
        let rows = |variable: &Variable| source.column(variable.id as usize).iter().map(|entry| entry.0 as usize);
        let columns = source.width() as u32;
        tableau.take_newly_fixed(|fixed| {
            let closes = |&row: &usize| match self.by_row.get(row) {
                Some(Some(Rule::AtMostOne)) => fixed.lower == 1.0,
                Some(Some(Rule::Switch(switch))) => fixed.id == *switch && fixed.lower == 0.0,
                _ => false,
            };
            if fixed.id < columns {
                closed.rows.extend(rows(fixed).filter(closes).map(|row| row as u32));
            }
        });
        if closed.rows.is_empty() {
            return (0, false);
        }
        // Short rows mark their columns. Long ones have mostly left the tableau, whose columns then look for them.
        let length: usize = closed.rows.iter().map(|&row| source.row(row as usize).len()).sum();
        let by_rows = length < 2 * tableau.variables().len();
        closed.mark(source, by_rows, true);
        let (mut count, mut moved) = (0, false);
        for slot in 0..tableau.variables().len() {
            let variable = &tableau.variables()[slot];
            if variable.id < columns
                && (!by_rows || closed.is_held[variable.id as usize])
                && variable.lower == 0.0
                && variable.upper > 0.0
                && (by_rows || rows(variable).fold(false, |is_held, row| is_held | closed.is_closed[row]))
            {
                moved |= tableau.set_bounds(slot, 0.0, 0.0);
                count += usize::from(slot < tableau.width());
            }
        }
        closed.mark(source, by_rows, false);
        closed.rows.clear();
        (count, moved)
    }
}
