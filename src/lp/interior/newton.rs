//! The Newton system `A' dy - dx / theta = h`, `A dx = r`.
//!
//! Short columns are eliminated first, as in the normal equations. Long ones stay as unknowns, since each would fill a block,
//! and the matrix is then quasidefinite (Vanderbei, 1995). Its pattern is the same for all costs, so it is analysed once.

use faer::dyn_stack::{MemBuffer, MemStack};
use faer::sparse::SymbolicSparseColMatRef;
use faer::sparse::linalg::amd;

use super::ldl::Structure;
use super::standard::Standard;
use crate::lp::lu::NONE;
use crate::lp::matrix::dot;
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
        amd::order(&mut order, &mut places, unordered.view(), amd::Control::default(), MemStack::new(&mut memory))
            .ok()?;
        unknowns.iter_mut().filter(|at| **at != NONE).for_each(|at| *at = places[*at as usize]);
        standard.columns.renumber(&places);
        standard.sides = order.iter().map(|&old| standard.sides.get(old as usize).copied().unwrap_or(0.0)).collect();
        places.truncate(height);

        let signs = order.iter().map(|&old| if (old as usize) < height { 1 } else { -1 }).collect();
        let structure = Structure::new(Pattern::new(&standard.columns, &unknowns, size).view(), signs)?;
        let mut targets = Vec::new();
        for (line, &unknown) in standard.columns.lines().zip(&unknowns) {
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
        let solve_work = 2 * structure.entries + 20 * size + 6 * standard.columns.nonzeros() + 20 * standard.width();
        Some(Self { structure, unknowns, row_places: places, targets, diagonal, factor_work, solve_work })
    }

    pub fn factor_bytes(&self) -> usize {
        size_of::<f64>() * self.structure.entries
    }
}

/// The factors for one `theta`.
pub struct Newton<'a> {
    standard: &'a Standard,
    analysis: &'a Analysis,
    pub theta: Vec<f64>,
    factors: Vec<f64>,
    gathered: Vec<f64>,
}

impl<'a> Newton<'a> {
    pub fn new(standard: &'a Standard, analysis: &'a Analysis) -> Self {
        let (theta, factors) = (vec![1.0; standard.width()], vec![0.0; analysis.structure.entries]);
        Self { standard, analysis, theta, factors, gathered: Vec::new() }
    }

    pub fn factor(&mut self) {
        let Analysis { structure, unknowns, targets, diagonal, .. } = self.analysis;
        let (matrix, mut targets) = (&mut self.factors[..], &targets[..]);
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
                matrix[targets[line.len()] as usize] = -1.0 / theta;
                targets = &targets[line.len() + 1..];
            }
        }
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
        let columns = || self.standard.columns.lines().zip(&self.analysis.unknowns).zip(&self.theta);
        for (((line, &unknown), theta), &h) in columns().zip(&*dx) {
            if unknown == NONE {
                line.iter().for_each(|&(row, entry)| dy[row as usize] += entry * (theta * h));
            } else {
                dy[unknown as usize] = h;
            }
        }
        with_widest_vectors(
            #[inline(always)]
            || self.analysis.structure.solve(&self.factors, dy, &mut self.gathered),
        );
        for (((line, &unknown), theta), dx) in columns().zip(dx) {
            *dx =
                if unknown == NONE { theta * (dot(line, dy) - *dx) } else { std::mem::take(&mut dy[unknown as usize]) };
        }
    }
}
