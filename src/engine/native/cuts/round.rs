//! One separation round: the solved LP as a separator sees it, unscaled, and the place where it hands in its cuts.

use std::sync::Arc;

use super::accumulator::Accumulator;
use super::machines::Shop;
use super::network::Network;
use super::packing::BinCount;
use crate::engine::native::domain::{Bound, Implications, Signed};
use crate::engine::native::mip::Mip;
use crate::engine::native::relaxation::{Cut, LpRelaxation};
use crate::engine::objective::Limits;
use crate::engine::tolerance::{
    ARITHMETIC_NOISE, CONTINUOUS_ERROR, INTEGRALITY, LEAST_CUT_DEPTH, WIDEST_CUT_RATIO, fractionality,
};
use crate::front::Resolution;
use crate::lp::{Entry, Matrix};

pub trait Separator: Sync {
    fn name(&self) -> &'static str;

    /// The most entries of a cut, for a problem of this width. Denser ones slow the LP more than they help.
    fn longest_cut(&self, width: usize) -> usize {
        100 + width / 7
    }

    /// Whether it is slow, or its cuts slow the LP. It then runs only if the earlier separators find little.
    fn is_expensive(&self) -> bool {
        false
    }

    /// Hands its cuts to [`Round::offer`], and counts its work in the round.
    fn separate(&self, round: &mut Round);
}

/// A column, or the activity of a row, with the bounds that hold in the whole search.
#[derive(Clone, Copy, Debug)]
pub struct CutVariable {
    pub lower: f64,
    pub upper: f64,
    pub value: f64,
    pub is_integer: bool,
}

impl CutVariable {
    pub fn distance_to_bound(&self) -> f64 {
        (self.value - self.lower).min(self.upper - self.value).max(0.0)
    }

    pub fn fractionality(&self) -> f64 {
        fractionality(self.value)
    }
}

/// A variable bound: a continuous column, or its negative, is at least `constant + slope * x[integer]`.
#[derive(Clone, Copy, Debug)]
pub struct VariableBound {
    pub integer: u32,
    pub slope: f64,
    pub constant: f64,
}

/// What separators know of a problem, independent of the LP solution.
#[derive(Clone)]
pub struct Structure {
    pub implications: Implications,
    objectives: Vec<Vec<Entry>>,
    is_integer_row: Vec<bool>,
    /// By constraint. Empty unless the model has numbers that may have been rounded.
    tolerances: Vec<f64>,
    /// The constraints other than variable bounds, by column.
    pub columns: Matrix,
    variable_bounds: Vec<(Signed, VariableBound)>,
    pub network: Arc<Network>,
    pub shop: Arc<Shop>,
    /// Found when first needed.
    pub bin_counts: Option<Arc<[BinCount]>>,
    pub random: fastrand::Rng,
}

pub fn is_integral(entries: &[Entry], integers: usize) -> bool {
    entries.iter().all(|&(j, entry)| (j as usize) < integers && entry.fract() == 0.0)
}

impl Structure {
    pub fn new(mip: &Mip, has_long_numbers: bool, seed: u64) -> Self {
        let (mut rows, mut variable_bounds) = (Matrix::default(), Vec::new());
        for row in &mip.rows {
            match row.entries[..] {
                [(integer, a), (j, b)] if (integer as usize) < mip.integers && j as usize >= mip.integers => {
                    for (sign, side) in
                        [(1.0, row.lower), (-1.0, row.upper)].into_iter().filter(|side| side.1.is_finite())
                    {
                        let bound =
                            VariableBound { integer, slope: -sign * a / b.abs(), constant: sign * side / b.abs() };
                        variable_bounds.push((Signed::new(j as usize, sign * b < 0.0), bound));
                    }
                    rows.push_line([]);
                }
                _ => rows.push_line(row.entries.iter().copied()),
            }
        }
        let implications = Implications::new(mip);
        let tolerances = Vec::from_iter(mip.rows.iter().filter(|_| has_long_numbers).map(|row| mip.tolerance_of(row)));
        Self {
            shop: Arc::new(Shop::new(mip, implications.domain(), &tolerances)),
            implications,
            objectives: (0..mip.objective_count()).map(|k| mip.objective_entries(k).collect()).collect(),
            is_integer_row: mip.rows.iter().map(|row| is_integral(&row.entries, mip.integers)).collect(),
            tolerances,
            columns: rows.transposed(mip.width()),
            variable_bounds,
            network: Arc::new(Network::new(mip)),
            bin_counts: None,
            random: fastrand::Rng::with_seed(seed),
        }
    }
}

pub struct Round<'a> {
    pub mip: &'a Mip,
    pub lp: &'a mut LpRelaxation,
    pub structure: &'a mut Structure,
    /// The columns, and then the LP's rows. A row that cuts may not use has no bounds.
    pub variables: Vec<CutVariable>,
    /// By signed column: the tightest in the LP solution.
    pub variable_bounds: Vec<Option<VariableBound>>,
    /// Most fractional first.
    pub fractional_binaries: Vec<usize>,
    pub found: Vec<Arc<Cut>>,
    pub work: u64,
    /// The work at which a separator should stop.
    pub work_limit: u64,
    pub scratch: Accumulator,
    pub longest: usize,
    /// Whether the search is long enough to try many more sources.
    pub is_aggressive: bool,
}

impl<'a> Round<'a> {
    /// `limit` bounds the objectives, without their offsets, throughout the search.
    pub fn new(mip: &'a Mip, lp: &'a mut LpRelaxation, structure: &'a mut Structure, limit: &Limits) -> Self {
        let (domain, values) = (structure.implications.domain(), lp.simplex.values());
        let column = |j: usize| CutVariable {
            lower: domain.lower(j),
            upper: domain.upper(j),
            value: values[j] * lp.column_scale[j],
            is_integer: j < mip.integers,
        };
        let row = |row: usize| {
            let (lower, upper, is_integer) =
                match (row.checked_sub(lp.first_constraint()), row.checked_sub(lp.first_cut())) {
                    (None, _)
                        if lp.axes[row].resolution == Resolution::Step
                            && is_integral(&structure.objectives[row], mip.integers) =>
                    {
                        (f64::NEG_INFINITY, (limit[row] + INTEGRALITY).floor(), true)
                    }
                    (_, Some(cut)) => (f64::NEG_INFINITY, lp.cut(cut).upper, lp.cut(cut).is_integer),
                    (Some(index), _) if index < mip.rows.len() => {
                        let [lower, upper] = [mip.rows[index].lower, mip.rows[index].upper];
                        if structure.is_integer_row[index] {
                            (lower.ceil(), upper.floor(), true)
                        } else {
                            (lower, upper, false)
                        }
                    }
                    _ => (f64::NEG_INFINITY, f64::INFINITY, false),
                };
            CutVariable { lower, upper, value: values[lp.simplex.width() + row] / lp.scale_of_row(row), is_integer }
        };
        let variables: Vec<_> = (0..mip.width()).map(column).chain((0..lp.simplex.height()).map(row)).collect();
        let is_fractional = |&j: &usize| mip.is_binary(j) && variables[j].fractionality() > LEAST_CUT_DEPTH;
        let mut fractional_binaries: Vec<usize> = (0..mip.integers).filter(is_fractional).collect();
        fractional_binaries.sort_by(|&a, &b| variables[b].fractionality().total_cmp(&variables[a].fractionality()));
        let mut round = Self {
            work: 20 * (variables.len() + structure.variable_bounds.len()) as u64,
            variable_bounds: vec![None; if mip.is_pure() { 0 } else { 2 * mip.width() }],
            mip,
            lp,
            structure,
            variables,
            fractional_binaries,
            found: Vec::new(),
            work_limit: u64::MAX,
            longest: usize::MAX,
            is_aggressive: false,
            scratch: Accumulator::default(),
        };
        for index in 0..round.structure.variable_bounds.len() {
            let (signed, bound) = round.structure.variable_bounds[index];
            round.note_variable_bound(signed, bound);
        }
        round
    }

    pub fn is_spent(&self) -> bool {
        self.work > self.work_limit
    }

    pub fn value_of(&self, bound: VariableBound) -> f64 {
        bound.constant + bound.slope * self.variables[bound.integer as usize].value
    }

    pub fn note_variable_bound(&mut self, signed: Signed, bound: VariableBound) {
        let is_tighter = |known: VariableBound| self.value_of(bound) > self.value_of(known) + CONTINUOUS_ERROR;
        if self.variable_bounds[signed.index()].is_none_or(is_tighter) {
            self.variable_bounds[signed.index()] = Some(bound);
        }
    }

    /// The bounds that follow if a binary column, or its complement, is 1. None if it cannot be.
    pub fn implied_by(&mut self, literal: Signed) -> Option<Arc<[Bound]>> {
        self.structure.implications.of(literal, &mut self.work)
    }

    pub fn row(&self, row: usize) -> &[Entry] {
        match row.checked_sub(self.lp.first_cut()) {
            Some(cut) => &self.lp.cut(cut).entries,
            None if row < self.lp.first_constraint() => &self.structure.objectives[row],
            None => self.mip.rows.get(row - self.lp.first_constraint()).map_or(&[], |row| &row.entries),
        }
    }

    pub fn activity(&self, row: usize) -> &CutVariable {
        &self.variables[self.mip.width() + row]
    }

    /// Adds a multiple of the equation `row - its activity = 0`.
    pub fn add_row(&mut self, sum: &mut Accumulator, row: usize, multiplier: f64) {
        sum.add_line(self.row(row), multiplier);
        sum.add(self.mip.width() + row, -multiplier);
        self.work += 6 * self.row(row).len() as u64;
    }

    /// How far a sum of rows may be missed by a solution for which one of them gives way. If rows conflict by that little,
    /// their exact sum has no solution, and would justify any cut.
    pub fn tolerance_of(&self, sum: &Accumulator) -> f64 {
        let tolerance = |&(j, multiplier): &Entry| {
            let constraint = (j as usize).checked_sub(self.mip.width() + self.lp.first_constraint())?;
            Some(self.structure.tolerances.get(constraint)? * multiplier.abs())
        };
        sum.entries().iter().filter_map(tolerance).fold(0.0, f64::max)
    }

    /// The objective limits on which an aggregation depends.
    pub fn limit_of(&self, sum: &Accumulator) -> Limits {
        let mut limit = Limits::NONE;
        for row in sum.entries().iter().filter_map(|entry| (entry.0 as usize).checked_sub(self.mip.width())) {
            if row < self.lp.first_constraint() {
                limit[row] = limit[row].min(self.activity(row).upper);
            } else if let Some(cut) = row.checked_sub(self.lp.first_cut()) {
                limit = limit.min(&self.lp.cut(cut).limit);
            }
        }
        limit
    }

    /// Accepts the cut `entries . x <= upper` if it is numerically safe and violated. True if it does.
    pub fn offer(&mut self, entries: &[Entry], mut upper: f64, limit: Limits) -> bool {
        self.work += 50 + 20 * entries.len() as u64;
        let size = |&(j, coefficient): &Entry| coefficient.abs() * self.lp.column_scale[j as usize];
        let largest = entries.iter().map(size).fold(0.0, f64::max);
        let (mut kept, mut magnitude) = (Vec::with_capacity(entries.len()), upper.abs());
        for entry @ &(j, coefficient) in entries {
            let CutVariable { lower, upper: top, .. } = self.variables[j as usize];
            let least_at = if coefficient > 0.0 { lower } else { top };
            if size(entry) * WIDEST_CUT_RATIO > largest && lower < top {
                kept.push(*entry);
                magnitude += coefficient.abs() * finite_size(lower, top);
            } else if coefficient != 0.0 {
                // A small term is dropped by substituting its bound. If that is infinite, the cut is rejected below.
                upper -= coefficient * least_at;
            }
        }
        let is_integer = is_integral(&kept, self.mip.integers);
        upper += ARITHMETIC_NOISE * magnitude;
        upper = if is_integer { (upper + INTEGRALITY).floor() } else { self.tighten_coefficients(&mut kept, upper) };
        let is_short = kept.len() <= self.longest;
        if !(is_short && !kept.is_empty() && upper.abs() < WIDEST_CUT_RATIO * 100.0 * largest) {
            return false;
        }
        let norm = kept.iter().map(|entry| size(entry).powi(2)).sum::<f64>().sqrt();
        let mut cut = Cut { entries: kept, upper, limit, norm, is_integer, lazy_row: None };
        let is_violated = cut.depth(|j| self.variables[j].value) > LEAST_CUT_DEPTH;
        if is_violated {
            cut.entries.sort_unstable_by_key(|entry| entry.0);
            self.found.push(Arc::new(cut));
        }
        is_violated
    }

    /// Coefficient tightening: no integer column needs more than `max activity - upper`. Returns the new right-hand side.
    fn tighten_coefficients(&self, entries: &mut [Entry], mut upper: f64) -> f64 {
        let peak = |&(j, coefficient): &Entry| {
            if coefficient > 0.0 { self.variables[j as usize].upper } else { self.variables[j as usize].lower }
        };
        let terms = entries.iter().map(|entry| entry.1 * peak(entry));
        let excess = terms.clone().sum::<f64>() - upper + ARITHMETIC_NOISE * terms.map(f64::abs).sum::<f64>();
        // Tightening by an excess within the feasibility tolerance could cut off a solution that the tolerance admits.
        let is_clear = excess > 10.0 * self.lp.tolerance;
        let is_shrunk = |entry: &&mut Entry| (entry.0 as usize) < self.mip.integers && entry.1.abs() > excess;
        for entry in entries.iter_mut().filter(|_| is_clear).filter(is_shrunk) {
            let shrunk = excess.copysign(entry.1);
            upper -= (entry.1 - shrunk) * peak(entry);
            entry.1 = shrunk;
        }
        upper
    }
}

/// The largest absolute value among the finite bounds and 1.
pub fn finite_size(lower: f64, upper: f64) -> f64 {
    [lower, upper].into_iter().filter(|bound| bound.is_finite()).fold(1.0, |size, bound| bound.abs().max(size))
}
