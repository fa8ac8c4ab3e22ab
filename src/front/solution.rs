//! A value for every column, stored sparsely.

use std::sync::Arc;

/// A value for every column. Cheap to clone.
#[derive(Clone, Debug, Default, PartialEq)]
pub struct Solution {
    /// Sorted by column, without zeros.
    nonzeros: Arc<[(u32, f64)]>,
}

impl Solution {
    /// From one value for each column.
    pub fn from_dense(values: &[f64]) -> Self {
        Self::from_nonzeros(values.iter().copied().enumerate())
    }

    /// From (column, value) in any order, each column at most once.
    pub(crate) fn from_nonzeros(entries: impl IntoIterator<Item = (usize, f64)>) -> Self {
        let mut nonzeros: Vec<_> = entries.into_iter().filter(|e| e.1 != 0.0).map(|(j, v)| (j as u32, v)).collect();
        nonzeros.sort_unstable_by_key(|entry| entry.0);
        Self { nonzeros: nonzeros.into() }
    }

    /// The value of one column.
    pub fn value(&self, column: usize) -> f64 {
        self.nonzeros.binary_search_by_key(&column, |entry| entry.0 as usize).map_or(0.0, |at| self.nonzeros[at].1)
    }

    /// The columns that are not zero, in order, with their values.
    pub fn nonzeros(&self) -> impl ExactSizeIterator<Item = (usize, f64)> + Clone + '_ {
        self.nonzeros.iter().map(|&(column, value)| (column as usize, value))
    }

    /// The values of the first `columns` columns.
    pub fn to_dense(&self, columns: usize) -> Vec<f64> {
        let mut values = vec![0.0; columns];
        self.nonzeros().take_while(|entry| entry.0 < columns).for_each(|(column, value)| values[column] = value);
        values
    }

    /// `(1 - along) * self + along * other`. Columns on which the two agree keep their exact value.
    pub(crate) fn towards(&self, other: &Solution, along: f64) -> Solution {
        if along == 0.0 || along == 1.0 {
            return if along == 0.0 { self.clone() } else { other.clone() };
        }
        let ours = self.nonzeros().map(|(column, value)| (column, value + along * (other.value(column) - value)));
        let theirs_alone = other.nonzeros().filter(|entry| self.value(entry.0) == 0.0);
        Self::from_nonzeros(ours.chain(theirs_alone.map(|(column, value)| (column, along * value))))
    }
}
