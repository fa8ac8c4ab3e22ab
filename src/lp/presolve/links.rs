//! A sparse matrix in linked lists, so that an entry is added or removed in constant time however long its lines are.

use crate::lp::lu::NONE;
use crate::lp::{Entry, Matrix};

/// Indexes the pairs below.
const ROW: usize = 0;
const COLUMN: usize = 1;

#[derive(Clone, Copy)]
struct Cell {
    value: f64,
    lines: [u32; 2],
    next: [u32; 2],
    previous: [u32; 2],
}

#[derive(Clone, Copy)]
struct Line {
    first: u32,
    length: u32,
}

pub struct Links {
    cells: Vec<Cell>,
    lines: [Vec<Line>; 2],
}

impl Links {
    pub fn new(columns: &Matrix, height: usize) -> Self {
        let lines = [height, columns.len()].map(|count| vec![Line { first: NONE, length: 0 }; count]);
        let mut links = Self { cells: Vec::with_capacity(columns.nonzeros() * 5 / 4), lines };
        for column in (0..columns.len()).rev() {
            let entries = columns.line(column).iter().rev().filter(|entry| entry.1 != 0.0);
            entries.for_each(|&(row, value)| links.insert(row as usize, column, value));
        }
        links
    }

    pub fn row_length(&self, row: usize) -> usize {
        self.lines[ROW][row].length as usize
    }

    pub fn column_length(&self, column: usize) -> usize {
        self.lines[COLUMN][column].length as usize
    }

    fn cells_of(&self, kind: usize, line: usize) -> impl Iterator<Item = (usize, &Cell)> + Clone {
        let cell = |at: u32| self.cells.get(at as usize).map(|cell| (at as usize, cell));
        std::iter::successors(cell(self.lines[kind][line].first), move |(_, last)| cell(last.next[kind]))
    }

    pub fn row(&self, row: usize) -> impl Iterator<Item = (usize, f64)> + Clone {
        self.cells_of(ROW, row).map(|(_, cell)| (cell.lines[COLUMN] as usize, cell.value))
    }

    pub fn column(&self, column: usize) -> impl Iterator<Item = (usize, f64)> + Clone {
        self.cells_of(COLUMN, column).map(|(_, cell)| (cell.lines[ROW] as usize, cell.value))
    }

    fn find(&self, row: usize, column: usize) -> Option<usize> {
        let at = [row, column];
        let kind = if self.row_length(row) < self.column_length(column) { ROW } else { COLUMN };
        self.cells_of(kind, at[kind]).find(|(_, cell)| cell.lines[1 - kind] as usize == at[1 - kind]).map(|item| item.0)
    }

    pub fn get(&self, row: usize, column: usize) -> f64 {
        self.find(row, column).map_or(0.0, |at| self.cells[at].value)
    }

    /// Replaces an entry, which is zero if absent, by `change` of it.
    pub fn update(&mut self, row: usize, column: usize, change: impl FnOnce(f64) -> f64) {
        let at = self.find(row, column);
        match (at, change(at.map_or(0.0, |at| self.cells[at].value))) {
            (Some(at), 0.0) => self.unlink(at),
            (Some(at), value) => self.cells[at].value = value,
            (None, 0.0) => {}
            (None, value) => self.insert(row, column, value),
        }
    }

    fn insert(&mut self, row: usize, column: usize, value: f64) {
        let (at, lines) = (self.cells.len() as u32, [row as u32, column as u32]);
        let next = [ROW, COLUMN].map(|kind| {
            let line = &mut self.lines[kind][lines[kind] as usize];
            self.cells.get_mut(line.first as usize).into_iter().for_each(|first| first.previous[kind] = at);
            line.length += 1;
            std::mem::replace(&mut line.first, at)
        });
        self.cells.push(Cell { value, lines, next, previous: [NONE; 2] });
    }

    fn unlink(&mut self, at: usize) {
        let Cell { lines, next, previous, .. } = self.cells[at];
        for kind in [ROW, COLUMN] {
            let line = &mut self.lines[kind][lines[kind] as usize];
            line.length -= 1;
            *self.cells.get_mut(previous[kind] as usize).map_or(&mut line.first, |cell| &mut cell.next[kind]) =
                next[kind];
            self.cells.get_mut(next[kind] as usize).into_iter().for_each(|cell| cell.previous[kind] = previous[kind]);
        }
    }

    fn take(&mut self, kind: usize, line: usize, entries: &mut Vec<Entry>) {
        entries.clear();
        while let Some(cell) = self.cells.get(self.lines[kind][line].first as usize) {
            entries.push((cell.lines[1 - kind], cell.value));
            self.unlink(self.lines[kind][line].first as usize);
        }
    }

    /// Moves the row's entries to `entries`.
    pub fn take_row(&mut self, row: usize, entries: &mut Vec<Entry>) {
        self.take(ROW, row, entries);
    }

    /// Moves the column's entries to `entries`.
    pub fn take_column(&mut self, column: usize, entries: &mut Vec<Entry>) {
        self.take(COLUMN, column, entries);
    }
}
