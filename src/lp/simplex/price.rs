//! Products of row multipliers with the matrix, taken row by row so that their cost follows the multipliers' nonzeros.

use super::Simplex;
use crate::lp::matrix::dot;
use crate::lp::tolerance::CANCELLED;

impl Simplex {
    pub(super) fn tidy_live(&mut self) {
        if self.live.needs_rebuild() {
            self.work += 2 * self.live.rebuild_cost();
            self.live.rebuild(&self.columns, |j| self.lower[j] != 0.0 || self.upper[j] != 0.0);
        }
    }

    /// One variable's reduced cost, from the duals that the logical variables' reduced costs imply.
    pub(super) fn price_column(&self, j: usize) -> f64 {
        let (reduced, costs) = (&self.reduced[self.width()..], &self.working_cost[self.width()..]);
        let terms =
            self.columns.line(j).iter().map(|&(row, entry)| (reduced[row as usize] - costs[row as usize]) * entry);
        self.working_cost[j] - terms.sum::<f64>()
    }

    /// For the working costs.
    pub(super) fn compute_reduced_costs(&mut self) {
        self.compute_duals(false);
        self.tidy_live();
        let (width, mut read) = (self.width(), 0);
        self.reduced.copy_from_slice(&self.working_cost);
        for &(row, dual) in &self.duals {
            self.reduced[width + row as usize] += dual;
            self.live.row(row as usize).iter().for_each(|&(j, entry)| self.reduced[j as usize] -= dual * entry);
            read += self.live.row(row as usize).len();
        }
        for &j in self.live.late() {
            self.reduced[j as usize] = self.price_column(j as usize);
        }
        self.basis.iter().for_each(|&j| self.reduced[j as usize] = 0.0);
        self.work += 2 * self.live.note_pass(read) + 12 * self.duals.len() + self.status.len();
    }

    /// Fills `pivot_row` from `inverse_row`. No step branches on an entry, since that could not be predicted.
    pub(super) fn compute_pivot_row(&mut self) {
        self.tidy_live();
        let width = self.width();
        let Self { inverse_row, live, products, sense, pivot_row, touched, dense_row, .. } = self;
        let (products, sense) = (&mut products[..], &sense[..]);
        let read: usize = inverse_row.iter().map(|entry| live.row(entry.0 as usize).len()).sum();
        let columns = if 2 * read > live.early().len() {
            for &(row, multiplier) in inverse_row.iter() {
                live.row(row as usize).iter().for_each(|&(j, entry)| products[j as usize] += multiplier * entry);
            }
            live.early()
        } else {
            touched.clear();
            for &(row, multiplier) in inverse_row.iter() {
                // A column that is listed again finds its product gone.
                touched.extend(live.row(row as usize).iter().map(|&(j, entry)| {
                    products[j as usize] += multiplier * entry;
                    j
                }));
            }
            touched
        };
        pivot_row.resize(columns.len() + live.late().len() + inverse_row.len(), (0, 0.0));
        let (row, mut count) = (&mut pivot_row[..], 0);
        let mut keep = |j: u32, entry: f64| {
            row[count] = (j, entry);
            count += usize::from((sense[j as usize] != 0) & (entry.abs() > CANCELLED));
            count
        };
        let mut kept = columns.iter().fold(0, |_, &j| keep(j, std::mem::take(&mut products[j as usize])));
        if !live.late().is_empty() {
            inverse_row.iter().for_each(|&(row, multiplier)| dense_row[row as usize] = multiplier);
            for &j in live.late().iter().filter(|&&j| sense[j as usize] != 0) {
                kept = keep(j, dot(self.columns.line(j as usize), dense_row));
            }
            inverse_row.iter().for_each(|entry| dense_row[entry.0 as usize] = 0.0);
        }
        inverse_row.iter().for_each(|&(row, multiplier)| _ = keep(width as u32 + row, -multiplier));
        self.work += 3 * columns.len() + 16 * inverse_row.len();
        pivot_row.truncate(count);
        self.pivot_row_columns = kept;
        self.work += 3 * live.note_pass(read) / 2;
    }
}
