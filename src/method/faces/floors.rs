//! The outer approximation: half-spaces that hold every outcome.

use super::packing::{Column, pack};
use crate::engine::{PRODUCT_ROUNDING, SUM_ROUNDING};
use crate::front::general::{Plane, Vector};

pub struct Floors {
    /// No outcome is better than this in any objective.
    pub ideal: Vector,
    /// Those with more than one weight.
    pub planes: Vec<Plane>,
    /// How many have been added.
    pub version: usize,
}

impl Floors {
    pub fn new(ideal: Vector) -> Self {
        Self { ideal, planes: Vec::new(), version: 0 }
    }

    pub fn add(&mut self, plane: Plane) {
        self.version += 1;
        match Vec::from_iter((0..self.ideal.len()).filter(|&k| plane.weights[k] > 0.0))[..] {
            _ if !plane.level.is_finite() => {}
            [] => {}
            [k] => {
                let best = plane.level / plane.weights[k];
                let rounding = if plane.weights[k] == 1.0 { 0.0 } else { PRODUCT_ROUNDING * best.abs() };
                self.ideal[k] = self.ideal[k].max(best - rounding);
            }
            _ => self.planes.push(plane),
        }
    }

    /// A lower bound on a weighted sum. It is the best sum of multiples of the planes whose weights stay within
    /// `weights`, with the ideal point for what is left of them.
    pub fn least(&self, weights: &Vector) -> f64 {
        let (base, sizes) = (weights.score(&self.ideal), self.ideal.map(f64::abs));
        if !base.is_finite() {
            return f64::NEG_INFINITY;
        }
        let column = |Plane { weights: own, level }: &Plane| {
            let entries = own.zip(weights, |own, weight| if own == 0.0 { 0.0 } else { own / weight });
            let largest = entries.iter().fold(0.0, |most, entry| entry.max(most));
            let profit = (level - own.score(&self.ideal)) / largest;
            (profit > 0.0 && profit.is_finite())
                .then(|| Column { entries: entries.map(|entry| entry / largest), profit })
        };
        let columns = Vec::from_iter(self.planes.iter().filter_map(column));
        let lift: f64 = pack(&columns).0.iter().map(|&(j, share)| share * columns[j].profit).sum();
        base + lift - SUM_ROUNDING * (lift + weights.score(&sizes))
    }
}
