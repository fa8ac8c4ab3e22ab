//! A row while it is being reduced.

use crate::engine::tolerance::PRESOLVE_ERROR;
use crate::lp::Entry;

#[derive(Clone, Debug, PartialEq)]
pub struct Row {
    /// Sorted by column.
    pub entries: Vec<Entry>,
    pub lower: f64,
    pub upper: f64,
    pub origin: Option<usize>,
    /// How far the sides may be violated: the tolerance of a row with continuous columns, plus the errors of the continuous
    /// values that were moved into the sides.
    pub noise: f64,
    /// Whether it has changed since it was last scaled to integral coefficients.
    pub is_edited: bool,
}

impl Row {
    /// A row that is not in the model.
    pub fn new(lower: f64, mut entries: Vec<Entry>, upper: f64) -> Self {
        entries.sort_unstable_by_key(|entry| entry.0);
        Self { entries, lower, upper, origin: None, noise: 0.0, is_edited: true }
    }

    pub fn terms(&self) -> impl Iterator<Item = (usize, f64)> + Clone {
        self.entries.iter().map(|&(j, coefficient)| (j as usize, coefficient))
    }

    pub fn coefficient(&self, column: usize) -> f64 {
        self.entries.binary_search_by_key(&(column as u32), |entry| entry.0).map_or(0.0, |at| self.entries[at].1)
    }

    pub fn set_coefficient(&mut self, column: usize, value: f64) {
        match self.entries.binary_search_by_key(&(column as u32), |entry| entry.0) {
            Ok(at) if value == 0.0 => _ = self.entries.remove(at),
            Ok(at) => self.entries[at].1 = value,
            Err(at) if value != 0.0 => self.entries.insert(at, (column as u32, value)),
            Err(_) => {}
        }
        self.is_edited = true;
    }

    pub fn is_equation(&self) -> bool {
        self.lower == self.upper
    }

    /// Each finite side, as `sign * row <= side`.
    pub fn sides(&self) -> impl Iterator<Item = (f64, f64)> + use<> {
        [(1.0, self.upper), (-1.0, -self.lower)].into_iter().filter(|side| side.1.is_finite())
    }

    pub fn only_side(&self) -> Option<(f64, f64)> {
        self.sides().next().filter(|_| self.lower.is_finite() != self.upper.is_finite())
    }

    pub fn set_side(&mut self, sign: f64, side: f64) {
        *(if sign > 0.0 { &mut self.upper } else { &mut self.lower }) = sign * side + 0.0;
    }

    /// Whether the row down-locks and up-locks a column with this coefficient.
    pub fn locks(&self, coefficient: f64) -> [bool; 2] {
        let [lower, upper] = [self.lower.is_finite(), self.upper.is_finite()];
        if coefficient > 0.0 { [lower, upper] } else { [upper, lower] }
    }

    /// Adds the error of moving a continuous term `coefficient * value` into the sides.
    pub fn add_noise(&mut self, coefficient: f64, value: f64) {
        self.noise += PRESOLVE_ERROR * coefficient.abs() * value.abs().max(1.0);
    }

    pub fn remove(&mut self) {
        (self.entries, self.lower, self.upper) = (Vec::new(), f64::NEG_INFINITY, f64::INFINITY);
    }

    pub fn is_removed(&self) -> bool {
        self.sides().next().is_none()
    }

    /// A bit for each column. If a row's columns are a subset of another's, so are its bits.
    pub fn signature(&self) -> u64 {
        self.entries.iter().fold(0, |bits, entry| bits | super::hash::bit(entry.0))
    }
}
