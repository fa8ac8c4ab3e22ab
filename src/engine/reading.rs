//! What it takes to meet the rows of a model whose numbers may have been rounded, as a third is to 0.33333333.
//!
//! A row of integer columns is widened by the feasibility tolerance here, once, so that all of the engine sees the same
//! row. One with a continuous column is not, since every optimum would then lean on the tolerance. It gives way only where an
//! assignment of the integer columns would otherwise have no solution, and no more than it must.

use std::borrow::Cow;

use super::objective::decimal;
use super::tolerance::{FEASIBILITY, SUM_ROUNDING, fractionality, row_tolerance};
use super::units::Units;
use crate::model::{Column, Model, effective_bound};

/// A number with this many digits, and at least `LEAST_PLACES` of them after the point, looks rounded. With more than the
/// most, its error is within that of the simplex.
const ROUNDED_DIGITS: std::ops::RangeInclusive<u32> = 7..=13;
const LEAST_PLACES: i32 = 5;
const GREATEST_DENOMINATOR: u32 = 1000;

/// The columns and sides that engines solve.
#[derive(Clone)]
pub struct Reading<'a> {
    pub columns: Cow<'a, [Column]>,
    /// The lower and the upper side of each row.
    pub sides: Vec<[f64; 2]>,
    /// By how much each row may still give way, in the model's units.
    pub tolerances: Vec<f64>,
    pub units: Units,
    /// Whether [`Reading::loosen`] would change anything.
    pub can_loosen: bool,
    /// The numbers that are read as fractions.
    pub fractions: Option<Fractions>,
}

/// The first number that was changed, and how many were.
#[derive(Clone, Copy)]
pub struct Fractions {
    pub given: f64,
    pub read: f64,
    pub place: Place,
    pub count: usize,
}

#[derive(Clone, Copy, Debug, PartialEq)]
pub enum Place {
    Row(usize),
    Column(usize),
}

impl Place {
    pub fn called(self, model: &Model) -> String {
        match self {
            Place::Row(row) => model.row_called(row),
            Place::Column(column) => model.column_called(column),
        }
    }
}

impl Fractions {
    pub fn warning(self, model: &Model) -> String {
        let Self { given, read, place, count } = self;
        let is_integral =
            |denominator: &f64| fractionality(read * denominator) <= SUM_ROUNDING * (read * denominator).abs();
        let denominator = (1..=GREATEST_DENOMINATOR).map(f64::from).find(is_integral).unwrap_or(1.0);
        let others = if count > 1 {
            format!(", and so are {} more rounded numbers as fractions", count - 1)
        } else {
            String::new()
        };
        format!(
            "{given} in {} is read as {}/{denominator}{others}, so a solution may miss the rows as written; \
             give 14 digits or more to keep a number as it is",
            place.called(model),
            (read * denominator).round()
        )
    }
}

/// A warning, if a solve would read some of the model's numbers as others.
pub fn changed_numbers(model: &Model) -> Option<String> {
    Reading::new(model).fractions.map(|fractions| fractions.warning(model))
}

#[derive(Clone, Copy, Default)]
struct Shape {
    largest: f64,
    /// Whether a continuous column can move in it.
    is_mixed: bool,
}

fn shapes(columns: &[Column], rows: usize) -> Vec<Shape> {
    let mut shapes = vec![Shape::default(); rows];
    for column in columns {
        for &(row, coefficient) in &column.entries {
            shapes[row].largest = shapes[row].largest.max(coefficient.abs());
            shapes[row].is_mixed |= !column.integer && column.lower < column.upper && coefficient != 0.0;
        }
    }
    shapes
}

/// Whether `number` has more than four places after the point.
fn is_long(number: f64) -> bool {
    number.is_finite() && (number * 1e4).round() / 1e4 != number
}

/// The unit of its last place, if `number` looks rounded.
fn last_place(number: f64) -> Option<f64> {
    if !is_long(number) {
        return None;
    }
    let (digits, exponent) = decimal(number)?;
    (ROUNDED_DIGITS.contains(&(1 + digits.unsigned_abs().ilog10())) && -exponent >= LEAST_PLACES)
        .then(|| 10_f64.powi(exponent))
}

/// The simple fraction that rounds or is cut off to `number`, or `number` itself if it does not look rounded.
fn unrounded(number: f64) -> Option<f64> {
    let Some(place) = last_place(number) else { return Some(number) };
    // Beyond this, most numbers would pass for a fraction.
    let greatest = GREATEST_DENOMINATOR.min((0.1 / place.sqrt()) as u32);
    let mut fractions = (3..=greatest).map(f64::from).map(|denominator| (number * denominator).round() / denominator);
    fractions.find(|fraction| (fraction - number).abs() < 0.95 * place)
}

impl<'a> Reading<'a> {
    /// If all rounded numbers beside continuous columns are simple fractions, they are read as those.
    pub fn new(model: &'a Model) -> Self {
        let shapes = shapes(&model.columns, model.rows.len());
        let mut reading = Self::as_given(model, &shapes);
        let mixed_sides = reading.sides.iter().zip(&shapes).filter(|item| item.1.is_mixed).flat_map(|item| *item.0);
        let in_columns = model.columns.iter().flat_map(|column| {
            let bounds = [column.lower, column.upper].into_iter().filter(|_| !column.integer);
            bounds.chain(column.entries.iter().filter(|entry| shapes[entry.0].is_mixed).map(|entry| entry.1))
        });
        let mut long = mixed_sides.chain(in_columns).filter(|&number| is_long(number)).peekable();
        let can_loosen = long.peek().is_some();
        let mut rounded = long.filter(|&number| last_place(number).is_some()).peekable();
        if rounded.peek().is_some() && rounded.all(|number| unrounded(number).is_some()) {
            reading.read_as_fractions(&shapes);
        }
        Self { can_loosen, ..reading }
    }

    fn as_given(model: &'a Model, shapes: &[Shape]) -> Self {
        let units = Units::new(model);
        let (sides, tolerances) = (model.rows.iter().zip(shapes).enumerate())
            .map(|(index, (row, shape))| {
                let [lower, upper] = [row.lower, row.upper].map(effective_bound);
                if !shape.is_mixed {
                    let widening = row_tolerance(FEASIBILITY, shape.largest);
                    return ([lower - widening, upper + widening], 0.0);
                }
                // The coefficient of a continuous column depends on its unit, so the sides count too.
                let sides = [lower, upper].into_iter().filter(|side| side.is_finite());
                let largest = sides.fold(shape.largest, |most, side| side.abs().max(most));
                ([lower, upper], row_tolerance(FEASIBILITY * units.row(index).min(1.0), largest))
            })
            .unzip();
        Self { columns: Cow::Borrowed(&model.columns), sides, tolerances, units, can_loosen: false, fractions: None }
    }

    fn read_as_fractions(&mut self, shapes: &[Shape]) {
        let mut restore = |number: &mut f64, place: Place| {
            let (given, read) = (*number, unrounded(*number).unwrap_or(*number));
            if read != given {
                self.fractions.get_or_insert(Fractions { given, read, place, count: 0 }).count += 1;
                *number = read;
            }
        };
        for (row, sides) in self.sides.iter_mut().enumerate().filter(|item| shapes[item.0].is_mixed) {
            let is_equation = sides[0] == sides[1];
            restore(&mut sides[0], Place::Row(row));
            if is_equation { sides[1] = sides[0] } else { restore(&mut sides[1], Place::Row(row)) }
        }
        for (j, column) in self.columns.to_mut().iter_mut().enumerate() {
            if !column.integer && column.lower < column.upper {
                [&mut column.lower, &mut column.upper].into_iter().for_each(|bound| restore(bound, Place::Column(j)));
            }
            let mixed = column.entries.iter_mut().filter(|entry| shapes[entry.0].is_mixed);
            mixed.for_each(|entry| restore(&mut entry.1, Place::Row(entry.0)));
        }
    }

    /// The row whose coefficients lie furthest apart, in the engine's units.
    pub fn widest_row(&self) -> Option<Place> {
        let mut extremes = vec![[f64::INFINITY, 0.0]; self.sides.len()];
        for (j, column) in self.columns.iter().enumerate() {
            for &(row, entry) in column.entries.iter().filter(|entry| entry.1 != 0.0) {
                let ([least, most], size) = (extremes[row], entry.abs() * self.units.column(j));
                extremes[row] = [least.min(size), most.max(size)];
            }
        }
        let ratio = |row: &usize| extremes[*row][1] / extremes[*row][0];
        (0..extremes.len()).max_by(|a, b| ratio(a).total_cmp(&ratio(b))).map(Place::Row)
    }

    /// For rows that are meant to the last digit: those with a continuous column never give way.
    pub fn make_strict(&mut self) {
        self.tolerances.fill(0.0);
        self.can_loosen = false;
    }

    /// For a model that is otherwise infeasible: the numbers as given, with the tolerance added to each row that has a
    /// continuous column and a long number.
    pub fn loosen(model: &'a Model) -> Self {
        let mut has_long: Vec<bool> = model.rows.iter().map(|row| is_long(row.lower) || is_long(row.upper)).collect();
        for column in &model.columns {
            let has_long_bound = is_long(column.lower) || is_long(column.upper);
            column.entries.iter().for_each(|&(row, entry)| has_long[row] |= has_long_bound || is_long(entry));
        }
        let mut reading = Self::as_given(model, &shapes(&model.columns, model.rows.len()));
        for row in (0..has_long.len()).filter(|&row| has_long[row]) {
            // A little is left for the errors of the solve.
            let (widening, [lower, upper]) = (0.99 * reading.tolerances[row], reading.sides[row]);
            reading.sides[row] = [lower - widening, upper + widening];
        }
        reading.make_strict();
        reading
    }
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn only_long_decimals_are_read_as_fractions() {
        assert_eq!([0.333_333_33, -0.666_666_66].map(unrounded), [Some(1.0 / 3.0), Some(-2.0 / 3.0)]);
        assert_eq!([0.333, 1234.56, 1.0 / 7.0].map(unrounded), [0.333, 1234.56, 1.0 / 7.0].map(Some));
        assert_eq!([0.999_999_99, 0.123_456_71].map(unrounded), [None; 2]);
    }
}
