//! A dense vector with one bit for each entry that may be nonzero. Walking the bits in order gives triangular solves
//! whose cost follows the nonzeros (Hall and McKinnon, 2005), with no graph search.

use std::ops::Range;

use crate::lp::Entry;

#[derive(Clone, Debug, Default)]
pub struct Vector {
    values: Vec<f64>,
    marks: Vec<u64>,
}

impl Vector {
    /// Only a zero vector changes its length.
    pub fn resize(&mut self, length: usize) {
        let words = length.div_ceil(64);
        self.values.resize(64 * words, 0.0);
        self.marks.resize(words, 0);
    }

    pub fn words(&self) -> usize {
        self.marks.len()
    }

    pub fn is_zero(&self) -> bool {
        self.marks.iter().all(|&marks| marks == 0)
    }

    #[inline(always)]
    pub fn get(&self, index: usize) -> f64 {
        self.values[index]
    }

    #[inline(always)]
    pub fn take(&mut self, index: usize) -> f64 {
        std::mem::take(&mut self.values[index])
    }

    #[inline(always)]
    pub fn set(&mut self, index: usize, value: f64) {
        self.values[index] = value;
        self.marks[index / 64] |= 1 << (index % 64);
    }

    #[inline(always)]
    pub fn add(&mut self, index: usize, value: f64) {
        self.set(index, self.values[index] + value);
    }

    #[inline(always)]
    pub fn add_line(&mut self, line: &[Entry], factor: f64) {
        let (values, marks) = (&mut self.values[..], &mut self.marks[..]);
        if let [marks] = marks {
            // Gathering the marks in a register avoids a store-to-load dependency between entries.
            let mut gathered = *marks;
            for &(index, value) in line {
                values[index as usize] += factor * value;
                gathered |= 1 << (index % 64);
            }
            *marks = gathered;
        } else {
            for &(index, value) in line {
                values[index as usize] += factor * value;
                marks[index as usize / 64] |= 1 << (index % 64);
            }
        }
    }

    #[inline(always)]
    pub fn dot(&self, line: &[Entry]) -> f64 {
        crate::lp::matrix::dot(line, &self.values)
    }

    /// Visits the marked entries in order.
    #[inline(always)]
    pub fn for_each(&self, mut visit: impl FnMut(usize, f64)) {
        for (word, &marks) in self.marks.iter().enumerate() {
            bits(word, marks).for_each(|index| visit(index, self.values[index]));
        }
    }

    /// Visits, upwards, the marked entries whose bit in `filter` is set. `visit` may add to entries further up.
    #[inline(always)]
    pub fn sweep_up(&mut self, filter: impl Iterator<Item = u64>, mut visit: impl FnMut(&mut Self, usize)) {
        for (word, mut filter) in (0..self.marks.len()).zip(filter) {
            while self.marks[word] & filter != 0 {
                let bit = (self.marks[word] & filter).trailing_zeros() as usize;
                filter &= !1 << bit;
                visit(self, word * 64 + bit);
            }
        }
    }

    /// Takes out the marked entries from `first` on, downwards. `visit` may add to entries further down.
    #[inline(always)]
    pub fn drain_down(&mut self, first: usize, mut visit: impl FnMut(&mut Self, usize, f64)) {
        for word in (first / 64..self.marks.len()).rev() {
            let filter = u64::MAX << first.saturating_sub(64 * word);
            while self.marks[word] & filter != 0 {
                let bit = self.marks[word].ilog2() as usize;
                self.marks[word] ^= 1 << bit;
                let value = self.take(word * 64 + bit);
                visit(self, word * 64 + bit, value);
            }
        }
    }

    /// Takes out all marked entries.
    #[inline(always)]
    pub fn drain(&mut self, mut visit: impl FnMut(usize, f64)) {
        for (word, (marks, values)) in self.marks.iter_mut().zip(self.values.as_chunks_mut::<64>().0).enumerate() {
            bits(0, std::mem::take(marks))
                .for_each(|bit| visit(64 * word + bit, std::mem::take(&mut values[bit % 64])));
        }
    }

    /// The number of marked entries from about `first` on.
    #[inline(always)]
    pub fn count(&self, first: usize) -> usize {
        self.marks[first / 64..].iter().map(|marks| marks.count_ones() as usize).sum()
    }

    /// Lets `change` work on the values with no regard to marks, and then marks the nonzeros in `range`.
    #[inline(always)]
    pub fn stream(&mut self, range: Range<usize>, change: impl FnOnce(&mut [f64])) {
        change(&mut self.values);
        let blocks = self.values.as_chunks::<8>().0;
        for (block, values) in blocks[..range.end.div_ceil(8)].iter().enumerate().skip(range.start / 8) {
            let marks = values.iter().enumerate().fold(0, |marks, (bit, &value)| marks | u8::from(value != 0.0) << bit);
            self.marks[block / 8] |= u64::from(marks) << (8 * (block % 8));
        }
    }
}

#[inline(always)]
fn bits(word: usize, mut marks: u64) -> impl Iterator<Item = usize> {
    std::iter::from_fn(move || {
        let bit = (marks != 0).then(|| marks.trailing_zeros() as usize)?;
        marks &= marks - 1;
        Some(word * 64 + bit)
    })
}
