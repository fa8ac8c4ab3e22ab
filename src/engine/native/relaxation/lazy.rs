//! Lazy rows in an LP, which holds them among its cuts.

use std::sync::Arc;

use super::cut::Cut;
use super::lp::LpRelaxation;
use super::scaling::extremes;
use crate::engine::lazy::Inequality;
use crate::engine::objective::Limits;
use crate::engine::tolerance::{CONTINUOUS_ERROR, PRESOLVE_ERROR, SUM_ROUNDING};

/// What one of the model's columns is to an LP.
#[derive(Clone, Copy)]
pub enum Role {
    /// Its value is `unit` times that of this column.
    Column {
        column: u32,
        unit: f64,
    },
    Fixed(f64),
    /// It is fixed at a value that carries presolve's error.
    Derived(f64),
}

impl LpRelaxation {
    /// Whether it has this row, which it then meets as well as it can.
    pub fn has_lazy_row(&self, row: &Inequality) -> bool {
        self.cuts.iter().any(|cut| cut.lazy_row == Some(row.index))
    }

    /// The row in this LP's columns. It may have no entries.
    pub fn lazy_cut(&self, row: &Inequality, role: impl Fn(usize) -> Role) -> Cut {
        let (mut entries, mut upper, mut error) = (Vec::with_capacity(row.entries.len()), row.upper, 0.0);
        for &(j, coefficient) in &row.entries {
            match role(j) {
                Role::Column { column, unit } => entries.push((column, coefficient * unit)),
                Role::Fixed(value) => {
                    upper -= coefficient * value;
                    error += SUM_ROUNDING * (coefficient * value).abs();
                }
                Role::Derived(value) => {
                    upper -= coefficient * value;
                    error += PRESOLVE_ERROR * coefficient.abs() * value.abs().max(1.0);
                }
            }
        }
        entries.sort_unstable_by_key(|entry| entry.0);
        let is_pure = entries.last().is_none_or(|entry| (entry.0 as usize) < self.integers);
        let is_integer = is_pure && entries.iter().all(|entry| entry.1.fract() == 0.0);
        let norm =
            entries.iter().map(|&(j, entry)| (entry * self.column_scale[j as usize]).powi(2)).sum::<f64>().sqrt();
        // The check lets a sum pass its side by its rounding, so the LP must too. With continuous columns it does so anyway.
        upper += error + if is_pure { CONTINUOUS_ERROR * (norm + upper.abs()) } else { 0.0 };
        upper = if is_integer && !entries.is_empty() { upper.floor() } else { upper };
        Cut { entries, upper, limit: Limits::NONE, norm, is_integer, lazy_row: Some(row.index) }
    }

    /// Unlike cuts, lazy rows may have entries of any size.
    pub fn add_lazy_cuts(&mut self, cuts: &[Arc<Cut>]) {
        for cut in cuts {
            let (least, most) =
                extremes(cut.entries.iter().map(|&(j, entry)| entry.abs() * self.column_scale[j as usize]));
            self.spread = self.spread.max(most / least);
        }
        self.add_cuts(cuts);
    }
}
