//! The Newton system `A' dy - dx / theta = h`, `A dx = r`.
//!
//! Short columns are eliminated first, as in the normal equations. Long ones stay as unknowns, since each would fill a block,
//! and the matrix is then quasidefinite (Vanderbei, 1995). Its pattern is the same for all costs, so it is analysed once.

use faer::dyn_stack::{MemBuffer, MemStack};
use faer::sparse::SymbolicSparseColMatRef;
use faer::sparse::linalg::amd;

use super::columns::{Columns, Line, add_products};
use super::ldl::Structure;
use crate::lp::lu::NONE;
use crate::lp::{Matrix, with_widest_vectors};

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
}

pub struct Analysis {
    structure: Structure,
    /// The place of each long column among the unknowns, or `NONE`.
    unknowns: Vec<u32>,
    /// The place of each row.
    pub row_places: Vec<u32>,
    /// Where each column's products of two entries go in the matrix, or a long column's entries.
    targets: Vec<u32>,
    /// Where each row's diagonal entry goes.
    diagonal: Vec<u32>,
    pub factor_work: usize,
    pub solve_work: usize,
}

impl Analysis {
    /// Renumbers the rows of `columns` and `sides` to their places among the unknowns. None if the factors would be too large.
    pub fn new(columns: &mut Matrix, sides: &mut Vec<f64>) -> Option<Self> {
        let (height, mut size) = (sides.len(), sides.len());
        let mut unknowns = vec![NONE; columns.len()];
        for (j, _) in columns.lines().enumerate().filter(|item| item.1.len() > LONGEST_ELIMINATED) {
            unknowns[j] = size as u32;
            size += 1;
        }
        let unordered = Pattern::new(columns, &unknowns, size);
        let (mut order, mut places) = (vec![0; size], vec![0; size]);
        let mut memory = MemBuffer::try_new(amd::order_scratch::<u32>(size, unordered.rows.len())).ok()?;
        amd::order(&mut order, &mut places, unordered.view(), amd::Control::default(), MemStack::new(&mut memory))
            .ok()?;
        unknowns.iter_mut().filter(|at| **at != NONE).for_each(|at| *at = places[*at as usize]);
        columns.renumber(&places);
        *sides = order.iter().map(|&old| sides.get(old as usize).copied().unwrap_or(0.0)).collect();
        places.truncate(height);

        let signs = order.iter().map(|&old| if (old as usize) < height { 1 } else { -1 }).collect();
        let structure = Structure::new(Pattern::new(columns, &unknowns, size).view(), signs)?;
        let mut targets = Vec::new();
        for (line, &unknown) in columns.lines().zip(&unknowns) {
            if unknown == NONE {
                for (index, a) in line.iter().enumerate() {
                    targets.extend(line[..=index].iter().map(|b| structure.place(a.0, b.0)));
                }
            } else {
                targets
                    .extend(line.iter().map(|entry| entry.0).chain([unknown]).map(|at| structure.place(at, unknown)));
            }
        }
        let diagonal = places.iter().map(|&at| structure.place(at, at)).collect();
        let factor_work = 4 * targets.len() + structure.work;
        let solve_work = 2 * structure.entries + 20 * size + 6 * columns.nonzeros() + 20 * columns.len();
        Some(Self { structure, unknowns, row_places: places, targets, diagonal, factor_work, solve_work })
    }

    pub fn factor_bytes(&self) -> usize {
        size_of::<f64>() * self.structure.entries
    }
}

/// The factors for one `theta`.
pub struct Newton<'a> {
    columns: &'a Columns,
    analysis: &'a Analysis,
    pub theta: Vec<f64>,
    factors: Vec<f64>,
    gathered: Vec<f64>,
}

impl<'a> Newton<'a> {
    pub fn new(columns: &'a Columns, analysis: &'a Analysis) -> Self {
        let (theta, factors) = (vec![1.0; analysis.unknowns.len()], vec![0.0; analysis.structure.entries]);
        Self { columns, analysis, theta, factors, gathered: Vec::new() }
    }

    pub fn factor(&mut self) {
        let Analysis { structure, targets, diagonal, .. } = self.analysis;
        let (matrix, theta, mut targets) = (&mut self.factors[..], &self.theta[..], &targets[..]);
        matrix.fill(0.0);
        self.columns.for_each(
            #[inline(always)]
            |j, Line { entries, .. }| {
                let length = entries.len();
                let own;
                if length <= LONGEST_ELIMINATED {
                    (own, targets) = targets.split_at(length * (length + 1) / 2);
                    add_products(matrix, own, entries, theta[j]);
                } else {
                    (own, targets) = targets.split_at(length + 1);
                    own.iter().zip(entries).for_each(|(&target, &entry)| matrix[target as usize] = entry);
                    matrix[own[length] as usize] = -1.0 / theta[j];
                }
            },
        );
        diagonal
            .iter()
            .for_each(|&at| matrix[at as usize] += REGULARISATION[0] * matrix[at as usize] + REGULARISATION[1]);
        with_widest_vectors(
            #[inline(always)]
            || structure.factor(matrix),
        );
    }

    /// On entry, `dx` holds `h` and `dy` holds `r`. Afterwards, `dy` is zero at the places of long columns.
    pub fn solve(&mut self, dx: &mut [f64], dy: &mut [f64]) {
        let (unknowns, theta) = (&self.analysis.unknowns[..], &self.theta[..dx.len()]);
        self.columns.for_each(
            #[inline(always)]
            |j, line| match line.entries.len() {
                ..=LONGEST_ELIMINATED => line.add_to(dy, theta[j] * dx[j]),
                _ => dy[unknowns[j] as usize] = dx[j],
            },
        );
        with_widest_vectors(
            #[inline(always)]
            || self.analysis.structure.solve(&self.factors, dy, &mut self.gathered),
        );
        self.columns.for_each(
            #[inline(always)]
            |j, line| match line.entries.len() {
                ..=LONGEST_ELIMINATED => dx[j] = theta[j] * (line.dot(dy) - dx[j]),
                _ => dx[j] = std::mem::take(&mut dy[unknowns[j] as usize]),
            },
        );
    }
}
