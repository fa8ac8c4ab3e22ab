//! The matrix in runs of columns of one length. Most have a few entries, and a loop of unknown length over so few costs
//! several times its arithmetic.

use crate::lp::Matrix;

/// Calls `work` with `length`, as a constant if it is small, so that the compiler unrolls the loops over it.
#[inline(always)]
pub fn unrolled(length: usize, mut work: impl FnMut(usize)) {
    match length {
        1 => work(1),
        2 => work(2),
        3 => work(3),
        4 => work(4),
        5 => work(5),
        6 => work(6),
        _ => work(length),
    }
}

/// Some entries, and their positions.
#[derive(Clone, Copy)]
pub struct Line<'a> {
    pub positions: &'a [u32],
    pub entries: &'a [f64],
}

impl Line<'_> {
    /// Four sums shorten the wait for each addition.
    #[inline(always)]
    pub fn dot(self, dense: &[f64]) -> f64 {
        let ((positions, last_positions), (entries, last_entries)) =
            (self.positions.as_chunks::<4>(), self.entries.as_chunks::<4>());
        let mut sums = [-0.0; 4];
        for (positions, entries) in positions.iter().zip(entries) {
            for lane in 0..4 {
                sums[lane] += entries[lane] * dense[positions[lane] as usize];
            }
        }
        for (lane, (&position, entry)) in last_positions.iter().zip(last_entries).enumerate() {
            sums[lane] += entry * dense[position as usize];
        }
        (sums[0] + sums[1]) + (sums[2] + sums[3])
    }

    #[inline(always)]
    pub fn add_to(self, dense: &mut [f64], factor: f64) {
        for (&position, entry) in self.positions.iter().zip(self.entries) {
            dense[position as usize] += factor * entry;
        }
    }
}

/// Adds `factor` times the products of each entry with itself and those before it, at `targets` in that order.
#[inline(always)]
pub fn add_products(matrix: &mut [f64], targets: &[u32], entries: &[f64], factor: f64) {
    for (index, entry) in entries.iter().enumerate() {
        let positions = &targets[index * (index + 1) / 2..][..=index];
        Line { positions, entries: &entries[..=index] }.add_to(matrix, factor * entry);
    }
}

pub struct Columns {
    /// The length of each run's columns, and their number.
    runs: Vec<[usize; 2]>,
    rows: Vec<u32>,
    entries: Vec<f64>,
}

impl Columns {
    pub fn new(matrix: &Matrix) -> Self {
        let lengths = Vec::from_iter(matrix.lines().map(<[_]>::len));
        let (rows, entries) = matrix.entries().iter().copied().unzip();
        Self { runs: lengths.chunk_by(|a, b| a == b).map(|run| [run[0], run.len()]).collect(), rows, entries }
    }

    /// Visits the columns in order, each with its index. Mark `visit` as always inlined.
    #[inline(always)]
    pub fn for_each(&self, mut visit: impl FnMut(usize, Line)) {
        let (mut first, mut start) = (0, 0);
        for &[length, count] in &self.runs {
            let (rows, entries) = (&self.rows[start..][..length * count], &self.entries[start..][..length * count]);
            unrolled(
                length,
                #[inline(always)]
                |length| {
                    if length == 0 {
                        return (first..first + count).for_each(|j| visit(j, Line { positions: &[], entries: &[] }));
                    }
                    for (index, (rows, entries)) in
                        rows.chunks_exact(length).zip(entries.chunks_exact(length)).enumerate()
                    {
                        visit(first + index, Line { positions: &rows[..length], entries: &entries[..length] });
                    }
                },
            );
            (first, start) = (first + count, start + length * count);
        }
    }

    /// `residual = sides - A x`.
    pub fn primal_residual(&self, sides: &[f64], x: &[f64], residual: &mut [f64]) {
        residual.copy_from_slice(sides);
        self.for_each(
            #[inline(always)]
            |j, line| line.add_to(residual, -x[j]),
        );
    }

    /// `reduced = costs - A' y`.
    pub fn reduced_costs(&self, costs: &[f64], y: &[f64], reduced: &mut [f64]) {
        self.for_each(
            #[inline(always)]
            |j, line| reduced[j] = costs[j] - line.dot(y),
        );
    }
}
