//! Disjunctive constraints: special ordered sets, indicator rows and semi-continuous columns.

use super::{Column, Error, Model, check_entries, effective_bound, item, out_of_range};

/// The condition under which a row holds.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
#[non_exhaustive]
pub struct Indicator {
    /// It must be binary by the time of a solve.
    pub column: usize,
    /// Whether the row holds when that column is 1, or when it is 0.
    pub value: bool,
}

/// A big-M row whose M is infinite: while a binary `switch` is 0, so is `slack`. That is a continuous column with no cost, from 0
/// to infinity, which only loosens one row. No relaxation can express this, so trees branch on it.
#[derive(Clone, Copy, Debug, PartialEq, Eq, PartialOrd, Ord)]
pub(crate) struct Gate {
    pub switch: usize,
    pub slack: usize,
}

/// Which members of a special ordered set may be nonzero.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
#[non_exhaustive]
pub enum SosKind {
    /// At most one.
    One,
    /// At most two, which are adjacent.
    Two,
}

impl SosKind {
    /// How many consecutive members may be nonzero: 1 or 2.
    pub fn width(self) -> usize {
        if self == Self::One { 1 } else { 2 }
    }
}

/// A special ordered set (Beale and Tomlin, 1970).
#[derive(Clone, Debug, PartialEq)]
#[non_exhaustive]
pub struct Sos {
    /// Empty when the set has no name.
    pub name: String,
    /// SOS1 or SOS2.
    pub kind: SosKind,
    /// Column and weight, by rising weight.
    pub members: Vec<(usize, f64)>,
}

impl Sos {
    pub(crate) fn new(name: String, kind: SosKind, mut members: Vec<(usize, f64)>) -> Result<Self, String> {
        members.sort_by(|a, b| a.1.total_cmp(&b.1));
        match members.windows(2).find(|pair| kind == SosKind::Two && pair[0].1 == pair[1].1) {
            Some(pair) => Err(format!("two members of an SOS2 have the weight {}, so it has no order", pair[0].1)),
            None => Ok(Self { name, kind, members }),
        }
    }

    /// Two nonzero columns that the set does not allow together, if there are any.
    pub(crate) fn clash(&self, is_used: impl Fn(usize) -> bool) -> Option<[usize; 2]> {
        let mut used = self.members.iter().map(|member| member.0).enumerate().filter(|item| is_used(item.1));
        let (first, last) = (used.next()?, used.next_back()?);
        (last.0 - first.0 >= self.kind.width()).then_some([first.1, last.1])
    }
}

impl Column {
    /// The least and the greatest value. For a semi-continuous column, the range includes 0.
    pub(crate) fn range(&self) -> [f64; 2] {
        let [lower, upper] = [self.lower, self.upper].map(effective_bound);
        match self.semi_continuous {
            false => [lower, upper],
            true if lower > upper || lower == f64::INFINITY || upper == f64::NEG_INFINITY => [0.0; 2],
            true => [lower.min(0.0), upper.max(0.0)],
        }
    }

    pub(crate) fn is_zero_or_one(&self) -> bool {
        let [lower, upper] = self.range();
        self.integer && lower >= 0.0 && upper <= 1.0
    }
}

impl Model {
    /// The special ordered sets.
    pub fn sets(&self) -> &[Sos] {
        &self.sets
    }

    /// Appends a special ordered set, with `members` as (column, weight). The weights order it. Returns its index.
    pub fn add_sos(
        &mut self,
        name: impl Into<String>,
        kind: SosKind,
        members: &[(usize, f64)],
    ) -> Result<usize, Error> {
        check_entries(members, self.columns.len(), "column")?;
        self.sets.push(Sos::new(name.into(), kind, members.to_vec()).map_err(Error::Model)?);
        Ok(self.sets.len() - 1)
    }

    /// With (column, value), makes a row hold only while that binary column has that value. With none, it always holds.
    pub fn set_indicator(&mut self, row: usize, condition: Option<(usize, bool)>) -> Result<(), Error> {
        if let Some((column, _)) = condition.filter(|condition| condition.0 >= self.columns.len()) {
            return Err(out_of_range(column, self.columns.len(), "column"));
        }
        item(&mut self.rows, row, "row")?.indicator = condition.map(|(column, value)| Indicator { column, value });
        Ok(())
    }

    /// Sets whether a column may be 0 as well as within its bounds.
    pub fn set_semi_continuous(&mut self, column: usize, semi_continuous: bool) -> Result<(), Error> {
        item(&mut self.columns, column, "column").map(|column| column.semi_continuous = semi_continuous)
    }

    /// Whether there is no set, indicator row or semi-continuous column.
    pub(crate) fn is_linear(&self) -> bool {
        self.sets.is_empty()
            && self.rows.iter().all(|row| row.indicator.is_none())
            && !self.columns.iter().any(|column| column.semi_continuous)
    }

    /// Keeps sets and indicators in step with the deletion of the marked columns, or refuses it.
    pub(super) fn renumber_logical(&mut self, doomed: &[bool]) -> Result<(), Error> {
        let mut indicators = self.rows.iter().enumerate().filter_map(|(at, row)| Some((at, row.indicator?.column)));
        if let Some((row, column)) = indicators.find(|pair| doomed[pair.1]) {
            let (column, row) = (self.column_called(column), self.row_called(row));
            return Err(Error::Model(format!("{column} is the indicator of {row}: delete that row first")));
        }
        let new_index = super::renumbered(doomed);
        for indicator in self.rows.iter_mut().filter_map(|row| row.indicator.as_mut()) {
            indicator.column = new_index[indicator.column];
        }
        for set in &mut self.sets {
            set.members.retain(|member| !doomed[member.0]);
            set.members.iter_mut().for_each(|member| member.0 = new_index[member.0]);
        }
        Ok(())
    }
}
