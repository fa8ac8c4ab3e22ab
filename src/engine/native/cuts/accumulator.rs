//! A sparse sum of rows. Each entry also keeps the absolute sum of its terms, which bounds its rounding error.

use crate::engine::tolerance::ARITHMETIC_NOISE;
use crate::lp::Entry;

#[derive(Clone, Default)]
pub struct Accumulator {
    /// Each index's place in `entries`, plus one.
    places: Vec<u32>,
    entries: Vec<Entry>,
    sizes: Vec<f64>,
}

impl Accumulator {
    #[inline(always)]
    pub fn add(&mut self, index: usize, amount: f64) {
        if index >= self.places.len() {
            self.places.resize(2 * index + 1, 0);
        }
        match self.places[index] {
            0 => {
                self.entries.push((index as u32, amount));
                self.sizes.push(amount.abs());
                self.places[index] = self.entries.len() as u32;
            }
            place => {
                self.entries[place as usize - 1].1 += amount;
                self.sizes[place as usize - 1] += amount.abs();
            }
        }
    }

    pub fn add_line(&mut self, line: &[Entry], factor: f64) {
        line.iter().for_each(|&(index, value)| self.add(index as usize, factor * value));
    }

    pub fn contains(&self, index: usize) -> bool {
        self.places.get(index).is_some_and(|&place| place > 0)
    }

    pub fn get(&self, index: usize) -> f64 {
        if self.contains(index) { self.entries[self.places[index] as usize - 1].1 } else { 0.0 }
    }

    /// In no order. Some may have cancelled to zero.
    pub fn entries(&self) -> &[Entry] {
        &self.entries
    }

    /// The absolute sum of each entry's terms.
    pub fn sizes(&self) -> &[f64] {
        &self.sizes
    }

    /// Zeroes the entries that are only rounding error.
    pub fn drop_noise(&mut self) {
        for (entry, size) in self.entries.iter_mut().zip(&self.sizes) {
            entry.1 = if is_noise(entry.1, *size) { 0.0 } else { entry.1 };
        }
    }

    pub fn clear(&mut self) {
        self.sizes.clear();
        self.entries.drain(..).for_each(|entry| self.places[entry.0 as usize] = 0);
    }
}

/// Half of the error that a cut allows for each term. The other half covers the rounding of the entry itself.
pub fn is_noise(entry: f64, size: f64) -> bool {
    entry.abs() <= 0.5 * ARITHMETIC_NOISE * size
}
