//! A certificate's statement in doubles, for the search.

use std::sync::Arc;

use counterpoint_checker::{self as exact, Statement, Terms};
use dashu_ratio::RBig;

use crate::certify::numbers::{EXACT, nearest};
use crate::front::general::Vector;
use crate::lp::Entry;

/// The lower and the upper one.
pub type Sides = [f64; 2];

pub const NO_SIDES: Sides = [f64::NEG_INFINITY, f64::INFINITY];

/// Far above rounding, and far inside the margins.
const TILT: f64 = 1e-11;

/// An objective, a row of the model, or a cut. They are numbered in that order.
pub struct Row {
    pub terms: Vec<Entry>,
    pub sides: Sides,
    pub indicator: Option<(usize, f64)>,
    /// Whether it has integer columns and coefficients only.
    pub is_integer: bool,
    /// The size of its largest coefficient.
    pub size: f64,
}

impl Row {
    pub fn new(terms: Vec<Entry>, sides: Sides, is_integer: &[bool]) -> Self {
        let size = terms.iter().fold(0.0, |most, term| term.1.abs().max(most));
        let is_integer = size < EXACT && terms.iter().all(|&(j, entry)| is_integer[j as usize] && entry.fract() == 0.0);
        Self { terms, sides, indicator: None, is_integer, size }
    }

    pub fn activity(&self, point: &[f64]) -> f64 {
        self.terms.iter().map(|&(column, entry)| entry * point[column as usize]).sum()
    }
}

pub struct Gap {
    vertices: Vec<Vector>,
    /// The greatest value of each objective in it.
    pub corner: Vector,
    /// The weighted sum that its LP minimises.
    pub weights: Vector,
}

impl Gap {
    /// At least the greatest weighted sum of the objectives in the gap, in spite of rounding.
    pub fn ceiling(&self, weights: &[f64]) -> f64 {
        let term = |(weight, side): (&f64, &f64)| match weight * side {
            _ if *weight == 0.0 => 0.0,
            term => term + 16.0 * f64::EPSILON * term.abs(),
        };
        let score = |vertex: &Vector| weights.iter().zip(&**vertex).map(term).sum::<f64>();
        self.vertices.iter().map(score).fold(f64::NEG_INFINITY, f64::max)
    }

    pub fn is_box(&self) -> bool {
        self.vertices.len() == 1
    }
}

pub struct Problem<'a> {
    pub statement: &'a Statement,
    pub exact_gaps: &'a [exact::Gap],
    pub gaps: Vec<Gap>,
    pub rows: Vec<Arc<Row>>,
    pub bounds: Vec<Sides>,
    pub is_integer: Vec<bool>,
    pub integer_columns: Vec<usize>,
    /// For each column, the rows that have it, with its coefficient.
    pub columns: Vec<Vec<Entry>>,
    /// For each column, the rows that it is the indicator of.
    pub switched: Vec<Vec<usize>>,
    /// Each objective's range over the gaps' corners.
    pub extents: Vector,
}

pub fn sides_of(sides: &[Option<RBig>; 2]) -> Sides {
    [0, 1].map(|side| sides[side].as_ref().map_or(NO_SIDES[side], nearest))
}

impl<'a> Problem<'a> {
    pub fn new(statement: &'a Statement, exact_gaps: &'a [exact::Gap]) -> Self {
        let is_integer = Vec::from_iter(statement.columns.iter().map(|column| column.is_integer));
        let row = |terms: &Terms, sides| {
            Row::new(terms.iter().map(|(column, entry)| (*column as u32, nearest(entry))).collect(), sides, &is_integer)
        };
        let constraints = statement.rows.iter().map(|own| Row {
            indicator: own.indicator.map(|(column, value)| (column, f64::from(value))),
            ..row(&own.terms, sides_of(&own.sides))
        });
        let objectives = statement.objectives.iter().map(|objective| row(&objective.terms, NO_SIDES));
        let rows = Vec::from_iter(objectives.chain(constraints).map(Arc::new));
        let (mut columns, mut switched) = (vec![Vec::new(); is_integer.len()], vec![Vec::new(); is_integer.len()]);
        for (row, index) in rows.iter().zip(0..) {
            row.terms.iter().for_each(|&(column, entry)| columns[column as usize].push((index, entry)));
            row.indicator.inspect(|indicator| switched[indicator.0].push(index as usize));
        }
        let (gaps, extents) = gaps(statement, exact_gaps);
        let bounds = statement.columns.iter().map(|column| sides_of(&column.range())).collect();
        let integer_columns = (0..is_integer.len()).filter(|&column| is_integer[column]).collect();
        Self { statement, exact_gaps, gaps, rows, bounds, is_integer, integer_columns, columns, switched, extents }
    }

    pub fn objectives(&self) -> usize {
        self.statement.objectives.len()
    }

    pub fn width(&self) -> usize {
        self.bounds.len()
    }
}

fn gaps(statement: &Statement, exact_gaps: &[exact::Gap]) -> (Vec<Gap>, Vector) {
    let count = statement.objectives.len();
    let vertex =
        |vertex: &Vec<Option<RBig>>| Vector::from_fn(count, |k| vertex[k].as_ref().map_or(f64::INFINITY, nearest));
    let mut gaps = Vec::from_iter(exact_gaps.iter().map(|gap| {
        let vertices = Vec::from_iter(gap.vertices.iter().map(vertex));
        let corner = vertices.iter().fold(vertices[0], |corner, vertex| corner.zip(vertex, f64::max));
        let largest = gap.normal.iter().max().filter(|&largest| *largest > RBig::ZERO);
        // The rounding of the weights would lift a far vertex by more than a near one's margin, so the far ones are tilted down.
        let tilt = |k: usize| {
            let furthest = vertices.iter().map(|vertex| vertex[k]).max_by(|a, b| a.abs().total_cmp(&b.abs()));
            1.0 - TILT.copysign(furthest.unwrap_or(0.0))
        };
        let weight = |k: usize| largest.map_or(0.0, |largest| nearest(&(&gap.normal[k] / largest)).max(0.0) * tilt(k));
        let weights = Vector::from_fn(count, weight);
        Gap { vertices, corner, weights }
    }));
    let extents = Vector::from_fn(count, |k| {
        let sides = || gaps.iter().map(|gap| gap.corner[k]).filter(|side| side.is_finite());
        (sides().fold(f64::NEG_INFINITY, f64::max) - sides().fold(f64::INFINITY, f64::min)).max(f64::MIN_POSITIVE)
    });
    // A box's LP minimises the objective that has the most values, and limits the others.
    let steps = Vec::from_iter(statement.objectives.iter().map(|objective| statement.step(objective)));
    let values = |k: &usize| steps[*k].as_ref().map_or(f64::INFINITY, |step| extents[*k] / nearest(step));
    for gap in gaps.iter_mut().filter(|gap| gap.is_box()) {
        let finest =
            (0..count).rev().filter(|&k| gap.corner[k].is_finite()).max_by(|a, b| values(a).total_cmp(&values(b)));
        gap.weights = Vector::from_fn(count, |k| f64::from(finest == Some(k)));
    }
    (gaps, extents)
}
