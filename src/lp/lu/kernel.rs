//! Gaussian elimination with Markowitz's rule and threshold pivoting, after Suhl and Suhl (1990).
//!
//! Values are held by column. A row only lists the columns that have had an entry in it, and is never searched or
//! shortened, so a dense row, such as an objective's, costs no more than its entries.

use super::NONE;
use super::buckets::Buckets;
use crate::lp::tolerance::{DENSE_ROW_SHARE, DROP, PIVOT_THRESHOLD, SINGULAR};
use crate::lp::{Entry, Matrix};

/// The search for a pivot ends after this many lines that offer one.
const SEARCHED_LINES: usize = 4;
/// Room for fill-in at the end of each row and column.
const SPARE: usize = 4;

/// A line's place in its arena. It may grow up to `limit`.
#[derive(Clone, Copy, Debug, Default)]
struct Span {
    start: usize,
    /// In a column, the entries before this are in rows that have had their pivot.
    active: usize,
    end: usize,
    limit: usize,
}

impl Span {
    #[inline(always)]
    fn count(&self) -> usize {
        self.end - self.active
    }

    #[inline(always)]
    fn push<T: Copy + Default>(&mut self, arena: &mut Vec<T>, item: T) {
        if self.end == self.limit {
            let (start, length) = (arena.len(), self.end - self.start);
            arena.extend_from_within(self.start..self.end);
            arena.resize(start + 2 * length + SPARE, T::default());
            *self = Self { start, active: start + self.active - self.start, end: start + length, limit: arena.len() };
        }
        arena[self.end] = item;
        self.end += 1;
    }
}

#[derive(Clone, Copy, Debug, Default)]
struct Row {
    span: Span,
    count: usize,
    /// The weight of its entries in the threshold test.
    share: f64,
}

#[derive(Clone, Copy)]
struct Pivot {
    column: usize,
    row: usize,
    value: f64,
    /// Its Markowitz count: the most fill-in that it can cause.
    fill: usize,
}

#[derive(Debug, Default)]
pub struct Kernel {
    entries: Vec<Entry>,
    columns: Vec<Span>,
    columns_left: usize,
    members: Vec<u32>,
    rows: Vec<Row>,
    column_buckets: Buckets,
    row_buckets: Buckets,
    /// The last pivot's column of L; and the same for every row, with the last column in which the row was met.
    lower: Vec<Entry>,
    multipliers: Vec<(f64, usize)>,
    visit: usize,
    pub work: usize,
    /// Counts only if it is above `SINGULAR`.
    pub least_pivot: f64,
}

impl Kernel {
    /// Takes the lines of `matrix` whose counts are not `NONE`.
    pub fn load(&mut self, matrix: &Matrix, column_counts: &[u32], row_counts: &[u32]) {
        let greatest = column_counts.len().max(row_counts.len());
        self.column_buckets.reset(column_counts.len(), greatest);
        self.row_buckets.reset(row_counts.len(), greatest);
        self.multipliers.resize(row_counts.len(), (0.0, 0));
        self.rows.resize(row_counts.len(), Row::default());
        self.columns.clear();
        self.columns.resize(column_counts.len(), Span::default());
        self.columns_left = column_counts.iter().filter(|&&count| count != NONE).count();
        let mut limit = 0;
        for (row, &count) in row_counts.iter().enumerate().filter(|(_, count)| !matches!(**count, 0 | NONE)) {
            let (start, count) = (limit, count as usize);
            limit += count + SPARE;
            let share = if count > 20 && 3 * count > self.columns_left { DENSE_ROW_SHARE } else { 1.0 };
            self.rows[row] = Row { span: Span { start, active: start, end: start, limit }, count, share };
            self.row_buckets.insert(row, count);
        }
        self.members.resize(limit, 0);
        self.entries.clear();
        for column in (0..column_counts.len()).filter(|&column| column_counts[column] != NONE) {
            let start = self.entries.len();
            for &entry in matrix.line(column).iter().filter(|entry| row_counts[entry.0 as usize] != NONE) {
                self.entries.push(entry);
                self.rows[entry.0 as usize].span.push(&mut self.members, column as u32);
            }
            let end = self.entries.len();
            self.entries.extend([(0, 0.0); SPARE]);
            self.columns[column] = Span { start, active: start, end, limit: end + SPARE };
            self.column_buckets.insert(column, end - start);
        }
        self.work = 4 * greatest + 6 * self.entries.len();
    }

    /// The last pivot's column of L, by row.
    pub fn lower(&self) -> &[Entry] {
        &self.lower
    }

    /// A pivoted column's entries in the kernel's earlier pivot rows.
    pub fn upper(&self, column: usize) -> &[Entry] {
        &self.entries[self.columns[column].start..self.columns[column].active]
    }

    #[inline(always)]
    fn active(&self, column: usize) -> &[Entry] {
        &self.entries[self.columns[column].active..self.columns[column].end]
    }

    /// The next pivot's column, row and value. Dependent columns never get one.
    pub fn eliminate_next(&mut self) -> Option<(usize, usize, f64)> {
        let Pivot { column, row, value, .. } = self.search()?;
        self.lower.clear();
        for &(other, entry) in &self.entries[self.columns[column].active..self.columns[column].end] {
            if other as usize != row {
                self.lower.push((other, entry / value));
                self.multipliers[other as usize].0 = entry / value;
            }
        }
        self.retire(column);
        self.row_buckets.remove(row);
        let span = self.rows[row].span;
        for index in span.start..span.end {
            self.eliminate_from(self.members[index] as usize, row);
        }
        for &(other, _) in &self.lower {
            self.multipliers[other as usize].0 = 0.0;
            self.row_buckets.remove(other as usize);
            self.row_buckets.insert(other as usize, self.rows[other as usize].count);
        }
        self.work += 100 + 20 * self.lower.len();
        Some((column, row, value))
    }

    fn retire(&mut self, column: usize) {
        let span = &mut self.columns[column];
        self.entries[span.active..span.end].iter().for_each(|entry| self.rows[entry.0 as usize].count -= 1);
        span.end = span.active;
        self.column_buckets.remove(column);
        self.columns_left -= 1;
    }

    /// Moves the column's entry in the pivot row to U, and subtracts that multiple of `lower`.
    #[inline(always)]
    fn eliminate_from(&mut self, column: usize, row: usize) {
        let Some(at) = self.active(column).iter().position(|entry| entry.0 as usize == row) else { return };
        let mut span = self.columns[column];
        self.entries.swap(span.active, span.active + at);
        let factor = self.entries[span.active].1;
        span.active += 1;
        self.work += 30 + at;
        if !self.lower.is_empty() {
            self.visit += 1;
            let (visit, multipliers, mut has_cancelled) = (self.visit, &mut self.multipliers[..], false);
            for (other, entry) in &mut self.entries[span.active..span.end] {
                let (multiplier, met) = &mut multipliers[*other as usize];
                *entry -= factor * *multiplier;
                *met = visit;
                has_cancelled |= entry.abs() <= DROP;
            }
            for index in (span.active..span.end).rev().take_while(|_| has_cancelled) {
                let (other, entry) = self.entries[index];
                if entry.abs() <= DROP {
                    span.end -= 1;
                    self.entries[index] = self.entries[span.end];
                    self.rows[other as usize].count -= 1;
                }
            }
            for &(other, multiplier) in self.lower.iter().filter(|entry| multipliers[entry.0 as usize].1 != visit) {
                span.push(&mut self.entries, (other, -factor * multiplier));
                let other = &mut self.rows[other as usize];
                other.span.push(&mut self.members, column as u32);
                other.count += 1;
            }
            self.work += 3 * (span.count() + self.lower.len());
        }
        self.columns[column] = span;
        self.column_buckets.remove(column);
        self.column_buckets.insert(column, span.count());
    }

    /// The least absolute value of an acceptable pivot in the column.
    #[inline(always)]
    fn threshold(&self, column: usize) -> f64 {
        let sizes = self.active(column).iter().map(|&(row, entry)| entry.abs() * self.rows[row as usize].share);
        (PIVOT_THRESHOLD * sizes.fold(0.0, |most, size| if size > most { size } else { most }))
            .max(SINGULAR.max(self.least_pivot))
    }

    /// The Markowitz search, through the shortest columns and rows.
    fn search(&mut self) -> Option<Pivot> {
        let (mut best, mut searched) = (None::<Pivot>, 0);
        let beats = |best: Option<Pivot>, fill: usize, value: f64| {
            best.is_none_or(|best| fill < best.fill || (fill == best.fill && value.abs() > best.value.abs()))
        };
        for count in 0_usize.. {
            let is_done = |best: Option<Pivot>, searched: usize| {
                best.is_some_and(|best| searched >= SEARCHED_LINES || best.fill <= count.saturating_sub(1).pow(2))
            };
            if self.columns_left == 0 || is_done(best, searched) {
                break;
            }
            let mut next = self.column_buckets.first(count);
            while let Some(column) = next.filter(|_| !is_done(best, searched)) {
                next = self.column_buckets.after(column);
                let (least, mut is_dependent) = (self.threshold(column), true);
                for &(row, value) in self.active(column).iter().filter(|entry| entry.1.abs() >= least) {
                    let fill = (count - 1) * (self.rows[row as usize].count - 1);
                    is_dependent = false;
                    if beats(best, fill, value) {
                        best = Some(Pivot { column, row: row as usize, value, fill });
                    }
                }
                if is_dependent {
                    self.retire(column);
                }
                searched += 1;
                self.work += 20 + 6 * count;
            }
            let mut next = self.row_buckets.first(count).filter(|_| count > 0);
            while let Some(row) = next.filter(|_| !is_done(best, searched)) {
                next = self.row_buckets.after(row);
                let (Row { span, count, .. }, mut is_refused) = (self.rows[row], true);
                for column in self.members[span.start..span.end].iter().map(|&column| column as usize) {
                    let length = self.columns[column].count();
                    let fill = count.saturating_sub(1) * length.saturating_sub(1);
                    if length > 0 && best.is_some_and(|best| fill >= best.fill) {
                        is_refused = false;
                    } else if let Some(&(_, value)) = self.active(column).iter().find(|entry| entry.0 as usize == row) {
                        self.work += 20 + 4 * length;
                        if value.abs() >= self.threshold(column) {
                            (best, is_refused) = (Some(Pivot { column, row, value, fill }), false);
                        }
                    }
                }
                if is_refused {
                    // It is not worth another look until its entries change.
                    self.row_buckets.remove(row);
                }
                searched += usize::from(!is_refused);
            }
            if best.is_some() && count >= self.columns.len().max(self.rows.len()) {
                break;
            }
        }
        best
    }
}
