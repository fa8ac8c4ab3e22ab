//! The Newton system `A' dy - dx / theta = h`, `A dx = r`.
//!
//! Short columns are eliminated first, as in the normal equations. Long ones stay as unknowns, since each would fill a block,
//! and the matrix is then quasidefinite (Vanderbei, 1995). Its pattern is the same for all costs, so it is analysed once.

use faer::dyn_stack::{MemBuffer, MemStack};
use faer::linalg::cholesky::ldlt::factor::LdltRegularization;
use faer::sparse::linalg::amd;
use faer::sparse::linalg::cholesky::{LdltRef, SymbolicCholesky, SymmetricOrdering, factorize_symbolic_cholesky};
use faer::sparse::{SparseColMatRef, SymbolicSparseColMatRef};
use faer::{Conj, MatMut, Par, Side};

use super::standard::Standard;
use crate::lp::Matrix;
use crate::lp::lu::NONE;
use crate::lp::matrix::dot;

/// A column with more entries stays an unknown.
const LONGEST_ELIMINATED: usize = 20;
/// Each row's diagonal entry grows by this share and this amount, so that dependent rows still have pivots.
const REGULARISATION: [f64; 2] = [1e-14, 1e-10];

/// The upper triangle of a symmetric matrix, by column.
#[derive(Default)]
struct Pattern {
    starts: Vec<u32>,
    rows: Vec<u32>,
}

impl Pattern {
    /// `unknowns` has the place of each long column among the unknowns, and `NONE` for each short one.
    fn new(columns: &Matrix, unknowns: &[u32], size: usize) -> Self {
        let (by_row, mut seen) = (columns.transposed(size), vec![NONE; size]);
        let mut long_columns = vec![NONE; size];
        (0..).zip(unknowns).filter(|item| *item.1 != NONE).for_each(|(j, &at)| long_columns[at as usize] = j);
        let mut pattern = Self { starts: vec![0], rows: Vec::new() };
        for (at, line) in (0..).zip(by_row.lines()) {
            let start = pattern.rows.len();
            let mut add = |other: u32| {
                if other < at && std::mem::replace(&mut seen[other as usize], at) != at {
                    pattern.rows.push(other);
                }
            };
            let own = Some(long_columns[at as usize]).filter(|&j| j != NONE);
            line.iter().for_each(|entry| add(unknowns[entry.0 as usize]));
            for j in line.iter().map(|entry| entry.0).filter(|&j| unknowns[j as usize] == NONE).chain(own) {
                columns.line(j as usize).iter().for_each(|entry| add(entry.0));
            }
            pattern.rows[start..].sort_unstable();
            pattern.rows.push(at);
            pattern.starts.push(pattern.rows.len() as u32);
        }
        pattern
    }

    fn view(&self) -> SymbolicSparseColMatRef<'_, u32> {
        let size = self.starts.len() - 1;
        SymbolicSparseColMatRef::new_checked(size, size, &self.starts, None, &self.rows)
    }

    fn place(&self, a: u32, b: u32) -> u32 {
        let [start, end] = [0, 1].map(|next| self.starts[a.max(b) as usize + next]);
        start + self.rows[start as usize..end as usize].partition_point(|&row| row < a.min(b)) as u32
    }
}

pub struct Analysis {
    pattern: Pattern,
    symbolic: SymbolicCholesky<u32>,
    /// The place of each long column among the unknowns, or `NONE`.
    unknowns: Vec<u32>,
    /// The place of each row.
    pub row_places: Vec<u32>,
    /// Where each column's products of two entries go in the matrix, or a long column's entries.
    targets: Vec<u32>,
    signs: Vec<i8>,
    pub factor_work: usize,
    pub solve_work: usize,
}

impl Analysis {
    /// Renumbers the rows of `standard` to their places among the unknowns. None if the factors would be too large.
    pub fn new(standard: &mut Standard) -> Option<Self> {
        let (height, mut size) = (standard.sides.len(), standard.sides.len());
        let mut unknowns = vec![NONE; standard.width()];
        for (j, _) in standard.columns.lines().enumerate().filter(|item| item.1.len() > LONGEST_ELIMINATED) {
            unknowns[j] = size as u32;
            size += 1;
        }
        let unordered = Pattern::new(&standard.columns, &unknowns, size);
        let (mut order, mut places) = (vec![0; size], vec![0; size]);
        let mut memory = MemBuffer::try_new(amd::order_scratch::<u32>(size, unordered.rows.len())).ok()?;
        let counts =
            amd::order(&mut order, &mut places, unordered.view(), amd::Control::default(), MemStack::new(&mut memory))
                .ok()?;
        unknowns.iter_mut().filter(|at| **at != NONE).for_each(|at| *at = places[*at as usize]);
        standard.columns.renumber(&places);
        standard.sides = order.iter().map(|&old| standard.sides.get(old as usize).copied().unwrap_or(0.0)).collect();
        places.truncate(height);

        let pattern = Pattern::new(&standard.columns, &unknowns, size);
        let symbolic =
            factorize_symbolic_cholesky(pattern.view(), Side::Upper, SymmetricOrdering::Identity, Default::default())
                .ok()?;
        let mut targets = Vec::new();
        for (line, &unknown) in standard.columns.lines().zip(&unknowns) {
            for (index, a) in line.iter().enumerate() {
                if unknown == NONE {
                    targets.extend(line[..=index].iter().map(|b| pattern.place(a.0, b.0)));
                } else {
                    targets.push(pattern.place(a.0, unknown));
                }
            }
        }
        let signs = order.iter().map(|&old| if (old as usize) < height { 1 } else { -1 }).collect();
        let entries = symbolic.len_val();
        let factor_work = 4 * targets.len() + 60 * size + 30 * entries + (0.2 * counts.n_mult_subs_ldl) as usize;
        let solve_work = 4 * entries + 20 * size + 6 * standard.columns.nonzeros() + 20 * standard.width();
        Some(Self { pattern, symbolic, unknowns, row_places: places, targets, signs, factor_work, solve_work })
    }

    pub fn factor_bytes(&self) -> usize {
        size_of::<f64>() * self.symbolic.len_val()
    }
}

/// The factors for one `theta`.
pub struct Newton<'a> {
    standard: &'a Standard,
    analysis: &'a Analysis,
    pub theta: Vec<f64>,
    matrix: Vec<f64>,
    factors: Vec<f64>,
    memory: MemBuffer,
}

impl<'a> Newton<'a> {
    pub fn new(standard: &'a Standard, analysis: &'a Analysis) -> Self {
        let symbolic = &analysis.symbolic;
        let room = symbolic.factorize_numeric_ldlt_scratch::<f64>(Par::Seq, Default::default());
        Self {
            standard,
            analysis,
            theta: vec![1.0; standard.width()],
            matrix: vec![0.0; analysis.pattern.rows.len()],
            factors: vec![0.0; symbolic.len_val()],
            memory: MemBuffer::new(room.or(symbolic.solve_in_place_scratch::<f64>(1, Par::Seq))),
        }
    }

    /// False if the numbers have overflowed.
    pub fn factor(&mut self) -> bool {
        let Analysis { pattern, symbolic, unknowns, targets, signs, .. } = self.analysis;
        let (matrix, mut targets) = (&mut self.matrix[..], &targets[..]);
        matrix.fill(0.0);
        for ((line, &unknown), &theta) in self.standard.columns.lines().zip(unknowns).zip(&self.theta) {
            if unknown == NONE {
                for (index, a) in line.iter().enumerate() {
                    let (own, factor) = (&targets[..=index], theta * a.1);
                    own.iter().zip(line).for_each(|(&target, b)| matrix[target as usize] += factor * b.1);
                    targets = &targets[index + 1..];
                }
            } else {
                targets.iter().zip(line).for_each(|(&target, entry)| matrix[target as usize] = entry.1);
                targets = &targets[line.len()..];
                matrix[pattern.starts[unknown as usize + 1] as usize - 1] = -1.0 / theta;
            }
        }
        for (&end, _) in pattern.starts[1..].iter().zip(signs).filter(|item| *item.1 > 0) {
            let diagonal = &mut matrix[end as usize - 1];
            *diagonal += REGULARISATION[0] * *diagonal + REGULARISATION[1];
        }
        // A pivot of the wrong sign is the rounding that a dependent row leaves. A huge one takes that row out.
        let regularisation = LdltRegularization {
            dynamic_regularization_signs: Some(signs),
            dynamic_regularization_delta: 1e60,
            dynamic_regularization_epsilon: 1e-60,
        };
        let (matrix, stack) = (SparseColMatRef::new(pattern.view(), matrix), MemStack::new(&mut self.memory));
        symbolic
            .factorize_numeric_ldlt(
                &mut self.factors,
                matrix,
                Side::Upper,
                regularisation,
                Par::Seq,
                stack,
                Default::default(),
            )
            .is_ok()
    }

    /// On entry, `dx` holds `h` and `dy` holds `r`. Afterwards, `dy` is zero at the places of long columns.
    pub fn solve(&mut self, dx: &mut [f64], dy: &mut [f64]) {
        let columns = || self.standard.columns.lines().zip(&self.analysis.unknowns).zip(&self.theta);
        for (((line, &unknown), theta), &h) in columns().zip(&*dx) {
            if unknown == NONE {
                line.iter().for_each(|&(row, entry)| dy[row as usize] += entry * (theta * h));
            } else {
                dy[unknown as usize] = h;
            }
        }
        let size = dy.len();
        LdltRef::new(&self.analysis.symbolic, &self.factors).solve_in_place_with_conj(
            Conj::No,
            MatMut::from_column_major_slice_mut(dy, size, 1),
            Par::Seq,
            MemStack::new(&mut self.memory),
        );
        for (((line, &unknown), theta), dx) in columns().zip(dx) {
            *dx =
                if unknown == NONE { theta * (dot(line, dy) - *dx) } else { std::mem::take(&mut dy[unknown as usize]) };
        }
    }
}
