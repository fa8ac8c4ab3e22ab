//! A value for every column, stored sparsely, or as a way to compute it.

use std::any::Any;
use std::fmt;
use std::panic::RefUnwindSafe;
use std::sync::Arc;

/// Sorted by column, without zeros.
type Nonzeros = Arc<[(u32, f64)]>;

/// Gives the same solution whenever it is asked.
pub(crate) trait Derivation: Any + Send + Sync + RefUnwindSafe {
    fn derive(&self) -> Solution;
}

#[derive(Clone)]
enum Values {
    Stored(Nonzeros),
    Derived(Arc<dyn Derivation>),
}

/// A value for every column. Cheap to clone.
///
/// The exact front of a large LP keeps most of its solutions as bases, and computes their values when they are read. So read
/// such a front solution by solution, and not column by column.
#[derive(Clone)]
pub struct Solution(Values);

impl Solution {
    /// From one value for each column.
    pub fn from_dense(values: &[f64]) -> Self {
        Self::from_nonzeros(values.iter().copied().enumerate())
    }

    /// From (column, value) in any order, each column at most once.
    pub(crate) fn from_nonzeros(entries: impl IntoIterator<Item = (usize, f64)>) -> Self {
        let mut nonzeros: Vec<_> = entries.into_iter().filter(|e| e.1 != 0.0).map(|(j, v)| (j as u32, v)).collect();
        nonzeros.sort_unstable_by_key(|entry| entry.0);
        Self(Values::Stored(nonzeros.into()))
    }

    pub(crate) fn derived(derivation: Arc<dyn Derivation>) -> Self {
        Self(Values::Derived(derivation))
    }

    pub(crate) fn derivation(&self) -> Option<&dyn Derivation> {
        if let Values::Derived(derivation) = &self.0 { Some(&**derivation) } else { None }
    }

    fn stored(&self) -> Nonzeros {
        match &self.0 {
            Values::Stored(nonzeros) => nonzeros.clone(),
            Values::Derived(derivation) => derivation.derive().stored(),
        }
    }

    /// The value of one column.
    pub fn value(&self, column: usize) -> f64 {
        match &self.0 {
            Values::Stored(all) => {
                all.binary_search_by_key(&column, |entry| entry.0 as usize).map_or(0.0, |at| all[at].1)
            }
            Values::Derived(derivation) => derivation.derive().value(column),
        }
    }

    /// The columns that are not zero, in order, with their values.
    pub fn nonzeros(&self) -> impl ExactSizeIterator<Item = (usize, f64)> + Clone + '_ {
        let all = self.stored();
        (0..all.len()).map(move |at| (all[at].0 as usize, all[at].1))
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
        let mut ends = [self, other].map(|end| end.nonzeros().peekable());
        Self::from_nonzeros(std::iter::from_fn(|| {
            let column = ends.iter_mut().filter_map(|end| Some(end.peek()?.0)).min()?;
            let [from, to] = ends.each_mut().map(|end| end.next_if(|entry| entry.0 == column).map_or(0.0, |e| e.1));
            Some((column, from + along * (to - from)))
        }))
    }
}

impl Default for Solution {
    fn default() -> Self {
        Self(Values::Stored(Nonzeros::default()))
    }
}

impl PartialEq for Solution {
    fn eq(&self, other: &Self) -> bool {
        self.stored() == other.stored()
    }
}

impl fmt::Debug for Solution {
    fn fmt(&self, out: &mut fmt::Formatter) -> fmt::Result {
        out.debug_struct("Solution").field("nonzeros", &self.stored()).finish()
    }
}
