//! What a callback for lazy rows or cuts answers.

/// A constraint that a callback adds during a run: `lower <= activity <= upper`. It holds for the whole front.
#[derive(Clone, Debug, PartialEq)]
#[non_exhaustive]
pub struct LazyRow {
    /// See [`Model::INFINITE_BOUND`](crate::Model::INFINITE_BOUND).
    pub lower: f64,
    /// See [`Model::INFINITE_BOUND`](crate::Model::INFINITE_BOUND).
    pub upper: f64,
    /// Column and coefficient, each column at most once.
    pub entries: Vec<(usize, f64)>,
}

impl LazyRow {
    /// A row with `entries` as (column, coefficient).
    pub fn new(lower: f64, upper: f64, entries: impl IntoIterator<Item = (usize, f64)>) -> Self {
        Self { lower, upper, entries: Vec::from_iter(entries) }
    }
}

/// The rows that a point breaks. An error ends the run as [`Status::CallbackFailed`](crate::Status::CallbackFailed).
pub type Separation = Result<Vec<LazyRow>, Box<dyn std::error::Error + Send + Sync>>;
