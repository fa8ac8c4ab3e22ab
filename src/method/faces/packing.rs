//! A packing LP with one row for each objective, by the revised simplex method: maximise the profit of the columns'
//! shares, with each row at most 1.

use crate::front::general::Vector;

/// Smaller pivots, and reduced costs below this share of the profit, count as zero.
const NOISE: f64 = 1e-13;
/// For each row.
const MOST_PIVOTS: usize = 20;

pub struct Column {
    /// From 0 to about 1.
    pub entries: Vector,
    pub profit: f64,
}

/// The columns that are used, with their shares. These are always feasible, and rounding can only make them less than
/// optimal. Also returns the rows' prices.
pub fn pack(columns: &[Column]) -> (Vec<(usize, f64)>, Vector) {
    let Some(width) = columns.first().map(|column| column.entries.len()) else { return Default::default() };
    let mut inverse = Vec::from_iter((0..width).map(|k| Vector::unit(width, k)));
    let (mut basis, mut shares, mut prices) = (vec![None; width], Vector::splat(width, 1.0), Vector::splat(width, 0.0));
    for _ in 0..MOST_PIVOTS * width {
        let own =
            columns.iter().enumerate().map(|(j, column)| (Some(j), 0, column.profit - prices.dot(&column.entries)));
        let slacks = (0..width).map(|k| (None, k, -prices[k]));
        let best = own.chain(slacks).reduce(|best, next| if next.2 > best.2 { next } else { best });
        let Some((entering, slack, gain)) = best.filter(|best| best.2 > NOISE * prices.iter().sum::<f64>()) else {
            break;
        };
        let entries = entering.map_or(Vector::unit(width, slack), |j| columns[j].entries);
        let rates = Vector::from_fn(width, |row| inverse[row].dot(&entries));
        // The tolerance favours the largest pivot among ties.
        let step = |row: &usize| (shares[*row].max(0.0) + NOISE) / rates[*row];
        let blocking = (0..width).filter(|&row| rates[row] > NOISE).min_by(|a, b| step(a).total_cmp(&step(b)));
        let Some(leaving) = blocking else { break };
        let (line, share) = (inverse[leaving].map(|entry| entry / rates[leaving]), shares[leaving] / rates[leaving]);
        for (row, &rate) in rates.iter().enumerate() {
            inverse[row] = inverse[row].zip(&line, |entry, own| entry - rate * own);
            shares[row] -= rate * share;
        }
        prices = prices.zip(&line, |price, own| price + gain * own);
        (inverse[leaving], shares[leaving], basis[leaving]) = (line, share, entering);
    }
    let used = basis.iter().zip(&*shares).filter_map(|(column, &share)| Some(((*column)?, share)));
    let used = Vec::from_iter(used.filter(|item| item.1 > 0.0 && item.1.is_finite()));
    let load = |k: usize| used.iter().map(|&(j, share)| share * columns[j].entries[k]).sum::<f64>();
    let fullest = (0..width).map(load).fold(1.0, f64::max);
    (used.iter().map(|&(j, share)| (j, share / fullest)).collect(), prices)
}
