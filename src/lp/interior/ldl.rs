//! A supernodal L D L' factorisation without pivoting, right-looking (Ng and Peyton, 1993).
//!
//! `faer` finds the supernodes and works on the large ones. Most of an LP's are a few columns wide, and for those its calls
//! cost several times their arithmetic, so they get plain loops. The shortest are taken column by column.

use std::ops::Range;
use std::sync::OnceLock;

use faer::dyn_stack::{MemBuffer, MemStack};
use faer::linalg::cholesky::ldlt::factor::{LdltRegularization, cholesky_in_place, cholesky_in_place_scratch};
use faer::linalg::matmul::matmul;
use faer::linalg::triangular_solve::solve_unit_lower_triangular_in_place;
use faer::reborrow::{Reborrow, ReborrowMut};
use faer::sparse::SymbolicSparseColMatRef;
use faer::sparse::linalg::cholesky::{
    CholeskySymbolicParams, SymbolicCholeskyRaw, SymmetricOrdering, factorize_symbolic_cholesky,
};
use faer::sparse::linalg::{SupernodalThreshold, SymbolicSupernodalParams};
use faer::{Accum, MatMut, MatRef, Par, Side};

use super::columns::{Line, add_products, unrolled};
use super::vectors::{add_multiple, inner};

/// Supernodes of up to so many columns are joined if no more than this share of their entries are then zeros.
const JOINED: [(usize, f64); 3] = [(4, 0.2), (32, 0.1), (usize::MAX, 0.05)];
/// A supernode with more columns goes to `faer`.
const WIDEST_PLAIN: usize = 24;
/// So does an update with at least this many source columns and target columns, in slabs of at most the third number.
const PRODUCT_SHAPE: [usize; 3] = [6, 4, 128];
/// A supernode with no more rows is split into its columns, and each product of theirs has its place listed.
const SHORT: u32 = 14;
/// A pivot of the wrong sign is the rounding that a dependent row leaves. This one takes that row out.
const HUGE_PIVOT: f64 = 1e60;

/// Columns with one pattern, stored as a dense block by column: first their own rows, then those of the pattern.
#[derive(Clone, Copy)]
struct Supernode {
    first: u32,
    width: u32,
    height: u32,
    /// Where its pattern and its values start.
    rows: u32,
    values: u32,
}

/// What one supernode takes off the columns of a later one.
#[derive(Clone, Copy)]
struct Update {
    target: u32,
    columns: u32,
}

/// All in the order of their use.
#[derive(Default)]
struct Plan {
    updates: Vec<Update>,
    /// For each update, where the rest of the source's pattern lies in the target.
    places: Vec<u32>,
    /// Where the products of the short columns go among the values.
    targets: Vec<u32>,
}

impl Supernode {
    /// If so, it has one column.
    #[inline(always)]
    fn is_short(&self) -> bool {
        self.height <= SHORT
    }
}

pub struct Structure {
    supernodes: Vec<Supernode>,
    supernode_of: Vec<u32>,
    rows: Vec<u32>,
    /// It waits for the first factorisation, since a structure may only serve to estimate its work.
    plan: OnceLock<Plan>,
    /// Of each pivot.
    signs: Vec<i8>,
    pub entries: usize,
    /// Of a factorisation, in the units of [`Pace`](crate::lp::Pace).
    pub work: usize,
}

impl Structure {
    /// For a matrix with this upper triangle, which is in pivot order. None if it is empty or too large.
    pub fn new(upper: SymbolicSparseColMatRef<u32>, signs: Vec<i8>) -> Option<Self> {
        let params = CholeskySymbolicParams {
            supernodal_flop_ratio_threshold: SupernodalThreshold::FORCE_SUPERNODAL,
            supernodal_params: SymbolicSupernodalParams { relax: Some(&JOINED) },
            ..Default::default()
        };
        let symbolic = factorize_symbolic_cholesky(upper, Side::Upper, SymmetricOrdering::Identity, params).ok()?;
        let SymbolicCholeskyRaw::Supernodal(symbolic) = symbolic.raw() else { return None };
        let (supernodes, supernode_of, rows, plan) = Default::default();
        let mut structure = Self { supernodes, supernode_of, rows, plan, signs, entries: 0, work: 0 };
        for (index, (&first, &end)) in symbolic.supernode_begin().iter().zip(symbolic.supernode_end()).enumerate() {
            let pattern = symbolic.supernode(index).pattern();
            if end - first + pattern.len() as u32 > SHORT {
                structure.push(first..end, pattern.iter().copied());
            } else {
                (first + 1..=end)
                    .for_each(|next| structure.push(next - 1..next, (next..end).chain(pattern.iter().copied())));
            }
            u32::try_from(structure.entries).ok()?;
        }
        Some(structure)
    }

    fn push(&mut self, columns: Range<u32>, pattern: impl Iterator<Item = u32>) {
        let rows = self.rows.len();
        self.rows.extend(pattern);
        let (width, below) = (columns.len(), self.rows.len() - rows);
        let height = width + below;
        self.supernode_of.resize(columns.end as usize, self.supernodes.len() as u32);
        let [first, rows, values] = [columns.start, rows as u32, self.entries as u32];
        self.supernodes.push(Supernode { first, width: width as u32, height: height as u32, rows, values });
        self.entries += width * height;
        let products = width * (height * below / 2 + width * width / 6);
        self.work += 20 + 3 * width * height + below.pow(2) * 3 / 4 + products / (2 + width.min(24) / 4);
    }

    fn plan(&self) -> Plan {
        let Plan { mut updates, mut places, mut targets } = Plan::default();
        for source in &self.supernodes {
            let mut rest = self.pattern(source);
            if source.is_short() {
                for (index, &a) in rest.iter().enumerate() {
                    targets.extend(rest[..=index].iter().map(|&b| self.place(a, b)));
                }
                continue;
            }
            while let Some(&row) = rest.first() {
                let target = self.supernode_of[row as usize];
                let node = &self.supernodes[target as usize];
                let (own, below) = rest.split_at(rest.partition_point(|&row| row < node.first + node.width));
                places.extend(own.iter().map(|row| row - node.first));
                let (pattern, mut at) = (self.pattern(node), 0);
                for row in below {
                    at += if pattern[at] == *row { 0 } else { pattern[at..].partition_point(|other| other < row) };
                    places.push(node.width + at as u32);
                    at += 1;
                }
                updates.push(Update { target, columns: own.len() as u32 });
                rest = below;
            }
        }
        Plan { updates, places, targets }
    }

    #[inline(always)]
    fn pattern(&self, node: &Supernode) -> &[u32] {
        &self.rows[node.rows as usize..][..(node.height - node.width) as usize]
    }

    /// The entries `below` the pivot of a supernode with one column.
    #[inline(always)]
    fn column<'a>(&'a self, node: &Supernode, values: &'a [f64], below: usize) -> Line<'a> {
        Line {
            positions: &self.rows[node.rows as usize..][..below],
            entries: &values[node.values as usize + 1..][..below],
        }
    }

    /// Where the matrix's entry for two unknowns goes among the values.
    pub fn place(&self, a: u32, b: u32) -> u32 {
        let (column, row) = (a.min(b), a.max(b));
        let node = &self.supernodes[self.supernode_of[column as usize] as usize];
        let below = || node.width + self.pattern(node).partition_point(|&other| other < row) as u32;
        let at = if row < node.first + node.width { row - node.first } else { below() };
        node.values + (column - node.first) * node.height + at
    }

    /// Turns the matrix's lower triangle in `values` into its factors. Each pivot is stored as its reciprocal.
    #[inline(always)]
    pub fn factor(&self, values: &mut [f64]) {
        let plan = self.plan.get_or_init(|| self.plan());
        let (mut updates, mut places, mut targets) = (plan.updates.iter(), &plan.places[..], &plan.targets[..]);
        let (mut scaled, mut product) = (Vec::new(), Vec::new());
        for node in &self.supernodes {
            let (start, width, height) = (node.values as usize, node.width as usize, node.height as usize);
            if node.is_short() {
                let reciprocal = 1.0 / sound_pivot(values[start], self.signs[node.first as usize]);
                values[start] = reciprocal;
                unrolled(
                    height - 1,
                    #[inline(always)]
                    |below| {
                        let (mut entries, own) = ([0.0; SHORT as usize], targets.split_at(below * (below + 1) / 2));
                        for (entry, value) in entries.iter_mut().zip(&mut values[start + 1..][..below]) {
                            (*entry, *value) = (*value, *value * reciprocal);
                        }
                        add_products(values, own.0, &entries[..below], -reciprocal);
                        targets = own.1;
                    },
                );
                continue;
            }
            let (done, later) = values.split_at_mut(start + width * height);
            let (block, signs) = (&mut done[start..], &self.signs[node.first as usize..][..width]);
            if width > WIDEST_PLAIN {
                factor_wide(block, signs)
            } else {
                factor_narrow(block, height, signs)
            }
            let mut from = width;
            while from < height {
                let Some(&Update { target, columns }) = updates.next() else { return };
                let (target, own) = (&self.supernodes[target as usize], &places[..height - from]);
                let target_values = &mut later[target.values as usize - start - width * height..];
                let source = Source { block, width, height, from, columns: columns as usize, places: own };
                source.subtract_from(target_values, target.height as usize, &mut scaled, &mut product);
                (places, from) = (&places[own.len()..], from + columns as usize);
            }
            block.iter_mut().step_by(height + 1).for_each(|pivot| *pivot = 1.0 / *pivot);
        }
    }

    /// Replaces the right-hand side `x` by the solution. `gathered` is room to work in.
    #[inline(always)]
    pub fn solve(&self, values: &[f64], x: &mut [f64], gathered: &mut Vec<f64>) {
        for node in &self.supernodes {
            let (first, width, height) = (node.first as usize, node.width as usize, node.height as usize);
            if width == 1 {
                let own = x[first];
                unrolled(
                    height - 1,
                    #[inline(always)]
                    |below| self.column(node, values, below).add_to(x, -own),
                );
                continue;
            }
            let (block, pattern) = (&values[node.values as usize..][..width * height], self.pattern(node));
            gathered.clear();
            gathered.extend_from_slice(&x[first..][..width]);
            gathered.resize(height, 0.0);
            for (k, column) in block.chunks_exact(height).enumerate() {
                x[first + k] = gathered[k];
                add_multiple(&mut gathered[k + 1..], -x[first + k], &column[k + 1..]);
            }
            pattern.iter().zip(&gathered[width..]).for_each(|(&row, change)| x[row as usize] += change);
        }
        for node in self.supernodes.iter().rev() {
            let (first, width, height) = (node.first as usize, node.width as usize, node.height as usize);
            if width == 1 {
                unrolled(
                    height - 1,
                    #[inline(always)]
                    |below| {
                        x[first] = x[first] * values[node.values as usize] - self.column(node, values, below).dot(x)
                    },
                );
                continue;
            }
            let (block, pattern) = (&values[node.values as usize..][..width * height], self.pattern(node));
            gathered.resize(width, 0.0);
            gathered.extend(pattern.iter().map(|&row| x[row as usize]));
            for (k, column) in block.chunks_exact(height).enumerate().rev() {
                gathered[k] = x[first + k] * column[k] - inner(&column[k + 1..], &gathered[k + 1..]);
                x[first + k] = gathered[k];
            }
        }
    }
}

#[inline(always)]
fn sound_pivot(pivot: f64, sign: i8) -> f64 {
    if f64::from(sign) * pivot > 1.0 / HUGE_PIVOT { pivot } else { f64::from(sign) * HUGE_PIVOT }
}

#[inline(always)]
fn factor_narrow(mut block: &mut [f64], height: usize, signs: &[i8]) {
    for (k, &sign) in signs.iter().enumerate() {
        let (column, rest) = block.split_at_mut(height);
        column[k] = sound_pivot(column[k], sign);
        let reciprocal = 1.0 / column[k];
        for other in k + 1..signs.len() {
            let entries = &mut rest[(other - k - 1) * height..][other..height];
            add_multiple(entries, -column[other] * reciprocal, &column[other..]);
        }
        column[k + 1..].iter_mut().for_each(|entry| *entry *= reciprocal);
        block = rest;
    }
}

fn factor_wide(block: &mut [f64], signs: &[i8]) {
    let (width, height) = (signs.len(), block.len() / signs.len());
    let (mut top, mut below) = MatMut::from_column_major_slice_mut(block, height, width).split_at_row_mut(width);
    let regularisation = LdltRegularization {
        dynamic_regularization_signs: Some(signs),
        dynamic_regularization_delta: HUGE_PIVOT,
        dynamic_regularization_epsilon: 1.0 / HUGE_PIVOT,
    };
    let mut memory = MemBuffer::new(cholesky_in_place_scratch::<f64>(width, Par::Seq, Default::default()));
    // It fails only on numbers that are not finite, and those show in the solution.
    _ = cholesky_in_place(top.rb_mut(), regularisation, Par::Seq, MemStack::new(&mut memory), Default::default());
    solve_unit_lower_triangular_in_place(top.rb(), below.rb_mut().transpose_mut(), Par::Seq);
    for (k, column) in block.chunks_exact_mut(height).enumerate() {
        let reciprocal = 1.0 / column[k];
        column[width..].iter_mut().for_each(|entry| *entry *= reciprocal);
    }
}

/// A factored supernode's rows from `from` on, of which the first `columns` are columns of the target.
struct Source<'a> {
    block: &'a [f64],
    width: usize,
    height: usize,
    from: usize,
    columns: usize,
    places: &'a [u32],
}

impl Source<'_> {
    /// The entry of L D in column `k` and the row of target column `index`.
    #[inline(always)]
    fn scaled(&self, index: usize, k: usize) -> f64 {
        self.block[k * self.height + self.from + index] * self.block[k * self.height + k]
    }

    #[inline(always)]
    fn subtract_from(&self, target: &mut [f64], target_height: usize, scaled: &mut Vec<f64>, product: &mut Vec<f64>) {
        let &Self { block, width, height, from, columns, places } = self;
        let mut subtract = |index: usize, factor: f64, terms: &[f64]| {
            let column = &mut target[places[index] as usize * target_height..][..target_height];
            places[index..].iter().zip(terms).for_each(|(&at, term)| column[at as usize] -= factor * term);
        };
        if width == 1 || height - from < 8 {
            for k in 0..width {
                let column = &block[k * height..][from..height];
                (0..columns).for_each(|index| subtract(index, self.scaled(index, k), &column[index..]));
            }
        } else if width < PRODUCT_SHAPE[0] || columns < PRODUCT_SHAPE[1] {
            for index in 0..columns {
                let (column, factor) = (|k: usize| &block[k * height..][from + index..height], self.scaled(index, 0));
                product.clear();
                product.extend(column(0).iter().map(|entry| factor * entry));
                (1..width).for_each(|k| add_multiple(product, self.scaled(index, k), column(k)));
                subtract(index, 1.0, product);
            }
        } else {
            for start in (0..columns).step_by(PRODUCT_SHAPE[2]) {
                let (count, rows) = (PRODUCT_SHAPE[2].min(columns - start), height - from - start);
                scaled.clear();
                (0..width).for_each(|k| scaled.extend((start..start + count).map(|index| self.scaled(index, k))));
                product.resize(product.len().max(rows * count), 0.0);
                let left = MatRef::from_column_major_slice(block, height, width).subrows(from + start, rows);
                let right = MatRef::from_row_major_slice(scaled, width, count);
                let result = MatMut::from_column_major_slice_mut(&mut product[..rows * count], rows, count);
                matmul(result, Accum::Replace, left, right, 1.0, Par::Seq);
                (0..count).for_each(|at| subtract(start + at, 1.0, &product[at * rows..][at..rows]));
            }
        }
    }
}
