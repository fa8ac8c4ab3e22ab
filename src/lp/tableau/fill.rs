//! Computes the rows of a new tableau from the sparse simplex's LU factors.

use super::{FIRST_ROW, Lane, Tableau, largest_size};
use crate::lp::Simplex;
use crate::lp::tolerance::CANCELLED;
use crate::lp::tolerance::tableau::MOST_INVERSE_ENTRY;

/// With this many columns per row of the LP, inverting the basis is cheaper than a solve for each column.
const INVERSE_WORTHY: usize = 4;
/// Beyond this, the inverse is too large for the cache, and mostly zeros.
const MOST_INVERSE_ROWS: usize = 256;

impl Tableau {
    /// Fills the rows, which are zero. `row_of` has the row of each basis position that is kept.
    pub(super) fn fill_rows(&mut self, simplex: &mut Simplex, row_of: &[Option<usize>]) {
        if simplex.height() <= MOST_INVERSE_ROWS && self.width >= INVERSE_WORTHY * simplex.height() {
            let lanes = (self.variables.len() - self.width).div_ceil(Lane::WIDTH);
            let inverse = inverse(simplex, row_of, lanes);
            if largest_size(&inverse) <= MOST_INVERSE_ENTRY {
                return self.fill_from_inverse(simplex, &inverse, lanes);
            }
        }
        for column in 0..self.width {
            let variable = self.variables[column];
            simplex.visit_column(variable.id as usize, |position, entry| {
                if let Some(row) = row_of[position] {
                    *self.cell(FIRST_ROW + row, column) = variable.direction() * entry;
                }
            });
        }
    }

    /// Takes a lane's worth of columns at a time, so that each row gets whole lanes.
    fn fill_from_inverse(&mut self, simplex: &Simplex, inverse: &[Lane], lanes: usize) {
        let mut sums: [Vec<Lane>; Lane::WIDTH] = std::array::from_fn(|_| vec![Lane::ZERO; lanes]);
        for (block, variables) in self.variables[..self.width].chunks(Lane::WIDTH).enumerate() {
            sums.iter_mut().for_each(|sum| sum.fill(Lane::ZERO));
            for (sum, variable) in sums.iter_mut().zip(variables) {
                for &(row, entry) in simplex.column(variable.id as usize) {
                    let factor = Lane::splat(variable.direction() * entry);
                    for (sum, &lane) in sum.iter_mut().zip(&inverse[row as usize * lanes..][..lanes]) {
                        *sum = *sum + factor * lane;
                    }
                }
            }
            for (row, line) in self.cells.chunks_exact_mut(self.stride).skip(FIRST_ROW).enumerate() {
                let cell = Lane(std::array::from_fn(|k| Lane::get(&sums[k], row)));
                line[block] = cell.where_greater(cell.abs(), Lane::splat(CANCELLED));
            }
        }
    }
}

/// The basis inverse: for each row of the LP, the tableau's column for a variable whose only entry is a 1 there.
fn inverse(simplex: &mut Simplex, row_of: &[Option<usize>], lanes: usize) -> Vec<Lane> {
    let mut inverse = vec![Lane::ZERO; simplex.height() * lanes];
    for source in 0..simplex.height() {
        let slack = simplex.width() + source;
        let own_entry = simplex.column(slack)[0].1;
        simplex.visit_column(slack, |position, entry| {
            if let Some(row) = row_of[position] {
                *Lane::at(&mut inverse[source * lanes..], row) = entry / own_entry;
            }
        });
    }
    inverse
}
