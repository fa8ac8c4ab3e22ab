//! The dual postsolve: from multipliers of the reduced program's rows to those of the original rows, for any weights.
//!
//! It keeps a slope for each variable: a column's reduced cost, or a row's multiplier. A positive slope holds its variable
//! at the lower bound, and a negative one at the upper. Each step restores that for the program as it was before a reduction.

use super::arithmetic::cancelling_sum;
use crate::lp::{Entry, Matrix};

/// All but the first are about a row, and their line is that row.
#[derive(Clone, Copy)]
pub enum DualStep {
    /// A column comes back. Its line has its entries, and its costs are kept too.
    Column,
    /// The row has been used to substitute this column, whose slope becomes the row's.
    Pivot { column: usize, entry: f64 },
    /// The row has given this column a tighter lower bound, upper bound or both. It takes over a slope that rests on those.
    Tightened { column: usize, entry: f64, ends: [bool; 2] },
    /// The same for the sides of the row `kept`, of which this one is `ratio` times.
    Parallel { kept: usize, ratio: f64, ends: [bool; 2] },
    /// The row could only just reach a side, with its columns at their bounds. Its slope has this sign.
    Forcing { sign: f64 },
    /// The row has become an equation, at the side whose slope has this sign.
    Equation { sign: f64 },
}

#[derive(Default)]
pub struct DualPostsolve {
    /// Each with its variable.
    steps: Vec<(usize, DualStep)>,
    lines: Matrix,
    /// For each `Column` step, one for each objective.
    costs: Vec<f64>,
}

fn rests_on(slope: f64, ends: [bool; 2]) -> bool {
    slope != 0.0 && ends[usize::from(slope < 0.0)]
}

impl DualPostsolve {
    pub fn push(&mut self, variable: usize, step: DualStep, line: impl IntoIterator<Item = Entry>) {
        self.steps.push((variable, step));
        self.lines.push_line(line);
    }

    pub fn push_column(&mut self, column: usize, line: &[Entry], costs: impl Iterator<Item = f64>) {
        self.costs.extend(costs);
        self.push(column, DualStep::Column, line.iter().copied());
    }

    /// On entry, `slopes` are zero for all removed variables. The first `width` are columns.
    pub fn restore(&self, weights: &[f64], slopes: &mut [f64], width: usize) {
        let mut costs = self.costs.rchunks_exact(weights.len());
        for (index, &(variable, step)) in self.steps.iter().enumerate().rev() {
            let line = self.lines.line(index);
            let change = match step {
                DualStep::Column => {
                    let cost =
                        costs.next().into_iter().flatten().zip(weights).map(|(cost, weight)| cost * weight).sum();
                    let terms = line.iter().map(|&(row, entry)| -entry * slopes[width + row as usize]);
                    slopes[variable] = terms.fold(cost, cancelling_sum);
                    continue;
                }
                DualStep::Pivot { column, entry } => {
                    slopes[variable] = std::mem::take(&mut slopes[column]) / entry;
                    continue;
                }
                DualStep::Parallel { kept, ratio, ends } => {
                    if rests_on(slopes[kept], ends) {
                        slopes[variable] = std::mem::take(&mut slopes[kept]) / ratio;
                    }
                    continue;
                }
                DualStep::Tightened { column, entry, ends } if rests_on(slopes[column], ends) => slopes[column] / entry,
                DualStep::Tightened { .. } => continue,
                DualStep::Forcing { sign } => {
                    sign * line.iter().map(|&(j, entry)| sign * slopes[j as usize] / entry).fold(0.0, f64::max)
                }
                DualStep::Equation { sign } => sign * (-sign * slopes[variable]).max(0.0),
            };
            slopes[variable] += change;
            line.iter()
                .for_each(|&(j, entry)| slopes[j as usize] = cancelling_sum(slopes[j as usize], -entry * change));
        }
    }
}
