//! A matrix game, solved as an LP by the revised simplex method with column generation. One player weighs the
//! objectives, and the other mixes rival outcomes so as to beat a given one in all of them.

use crate::front::general::Vector;
use crate::model::Model;

/// An entry of the LP is `SHIFT` - gain, with |gain| <= 1, which makes the LP bounded and its origin feasible.
const SHIFT: f64 = 2.0;
/// Smaller pivots and reduced costs count as zero.
const NOISE: f64 = 1e-13;

/// The LP maximises the sum of the columns' shares, with each row at most 1. Its dual values are the weights.
pub struct Game {
    width: usize,
    /// For each basic variable: its row of the basis inverse, its value, and its gains, or none for a slack.
    inverse: [Vector; Model::MOST_OBJECTIVES],
    shares: Vector,
    columns: [Option<Vector>; Model::MOST_OBJECTIVES],
    prices: Vector,
}

impl Game {
    pub fn new(width: usize) -> Self {
        let mut inverse = [Vector::splat(width, 0.0); Model::MOST_OBJECTIVES];
        (0..width).for_each(|k| inverse[k][k] = 1.0);
        let (shares, prices) = (Vector::splat(width, 1.0), Vector::splat(width, 0.0));
        Self { width, inverse, shares, columns: [None; Model::MOST_OBJECTIVES], prices }
    }

    /// The best response to the current mix. The weights sum to 1 once there is a column.
    pub fn weights(&self) -> Vector {
        let sum: f64 = self.prices.iter().map(|price| price.max(0.0)).sum();
        self.prices.map(|price| price.max(0.0) / sum)
    }

    /// Whether the mix gains in every objective. This is computed from the columns, so it does not rely on the inverse.
    pub fn is_won(&self) -> bool {
        let mix = || self.columns.iter().zip(&*self.shares);
        let gain = |k: usize| mix().filter_map(|(gains, share)| Some(gains.as_ref()?[k] * share.max(0.0))).sum::<f64>();
        (0..self.width).all(|k| gain(k) > 0.0)
    }

    /// Adds a rival with these gains in each objective. False if that does not improve the mix.
    pub fn add(&mut self, gains: &Vector) -> bool {
        let size = gains.iter().fold(f64::MIN_POSITIVE, |most, gain| gain.abs().max(most));
        let gains = gains.map(|gain| gain / size);
        if !self.enter(&gains.map(|gain| SHIFT - gain), Some(gains)) {
            return false;
        }
        for _ in 0..2 * self.width {
            let slack = (0..self.width).find(|&k| self.prices[k] < -NOISE);
            if !slack.is_some_and(|k| self.enter(&Vector::unit(self.width, k), None)) {
                break;
            }
        }
        true
    }

    /// One pivot, if it improves the objective.
    fn enter(&mut self, entries: &Vector, column: Option<Vector>) -> bool {
        let profit = f64::from(column.is_some()) - self.prices.dot(entries);
        let rates = Vector::from_fn(self.width, |row| self.inverse[row].dot(entries));
        // The tolerance favours the largest pivot among ties.
        let step = |row: &usize| (self.shares[*row].max(0.0) + NOISE) / rates[*row];
        let blocking = (0..self.width).filter(|&row| rates[row] > NOISE).min_by(|a, b| step(a).total_cmp(&step(b)));
        let Some(leaving) = blocking.filter(|_| profit > NOISE) else { return false };
        let (line, share) =
            (self.inverse[leaving].map(|entry| entry / rates[leaving]), self.shares[leaving] / rates[leaving]);
        for (row, &rate) in rates.iter().enumerate() {
            self.inverse[row].iter_mut().zip(&*line).for_each(|(entry, own)| *entry -= rate * own);
            self.shares[row] -= rate * share;
        }
        self.prices.iter_mut().zip(&*line).for_each(|(price, own)| *price += profit * own);
        (self.inverse[leaving], self.shares[leaving], self.columns[leaving]) = (line, share, column);
        true
    }
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn a_mix_wins_where_no_one_column_does() {
        for (loss, is_won) in [(-0.9, true), (-1.1, false)] {
            let mut game = Game::new(2);
            assert!(game.add(&[1.0, loss][..].into()) && !game.is_won());
            assert!(game.add(&[loss, 1.0][..].into()) && game.is_won() == is_won);
            assert!((game.weights()[0] - 0.5).abs() < 1e-12 && !game.add(&[-1.0, -1.0][..].into()));
        }
    }
}
