//! The items, bins and switches of a packing or location model, and the least number of bins that each group of items needs.

use std::collections::BTreeMap;

use crate::engine::native::mip::Mip;
use crate::engine::tolerance::WIDEST_CUT_RATIO;
use crate::lp::Entry;

/// A weight must exceed a number of bins by this share of one, which is far more than rows may be violated by.
const LEAST_OVERFLOW: f64 = 1e-3;
/// The rows of a bin that are tried as the items' weights, such as memory and cores.
const MOST_RESOURCES: usize = 4;

/// `entries . x >= bins`.
pub struct BinCount {
    pub entries: Vec<Entry>,
    pub bins: f64,
}

pub fn find_counts(mip: &Mip, work: &mut u64) -> Vec<BinCount> {
    *work += 30 * mip.nonzeros() as u64;
    let packing = Packing::new(mip);
    let is_switched = |bins: &&Vec<Bin>| bins.iter().all(|bin| mip.is_binary(bin.0));
    packing.groups().iter().filter(is_switched).filter_map(|bins| packing.count(bins, work)).collect()
}

/// A switch, and the shares that it turns on.
type Bin = (usize, Vec<usize>);

/// The rows of a model, read as items, switches and capacities. A *share* is a column between 0 and 1.
struct Packing {
    /// Each has the shares of which the sum is at least 1. No share is in two.
    items: Vec<Vec<usize>>,
    item_of: Vec<Option<usize>>,
    /// By share, a binary column that must be 1 unless the share is 0. Of several, the one over the fewest shares.
    switch_of: Vec<Option<usize>>,
    /// By share, the rows that limit it: each with its index, and the part of its capacity that the share takes.
    loads: Vec<Vec<(usize, f64)>>,
}

impl Packing {
    fn new(mip: &Mip) -> Self {
        let is_share = |j: u32| mip.lower[j as usize] == 0.0 && mip.upper[j as usize] <= 1.0;
        let (mut items, mut item_of) = (Vec::new(), vec![None; mip.width()]);
        for row in mip.rows.iter().filter(|row| row.lower == 1.0) {
            if row.entries.iter().all(|&(j, entry)| entry == 1.0 && is_share(j) && item_of[j as usize].is_none()) {
                row.entries.iter().for_each(|entry| item_of[entry.0 as usize] = Some(items.len()));
                items.push(Vec::from_iter(row.entries.iter().map(|entry| entry.0 as usize)));
            }
        }
        let (mut links, mut loads) = (Vec::new(), vec![Vec::new(); mip.width()]);
        for (index, row) in mip.rows.iter().enumerate().filter(|_| !items.is_empty()) {
            let (sign, side) = if row.upper.is_finite() { (1.0, row.upper) } else { (-1.0, -row.lower) };
            let terms = || row.entries.iter().map(|&(j, entry)| (j as usize, sign * entry));
            let least = |(j, entry): (usize, f64)| entry * if entry > 0.0 { mip.lower[j] } else { mip.upper[j] };
            let capacity = side - terms().map(least).sum::<f64>();
            let shares = || terms().filter(|&(j, entry)| entry > 0.0 && item_of[j].is_some());
            let mut others = terms().filter(|&(j, entry)| entry < 0.0 || mip.lower[j] < 0.0);
            if let (Some((switch, entry)), None, 0.0) = (others.next(), others.next(), side)
                && mip.is_binary(switch)
            {
                links.extend(shares().filter(|share| share.1 * WIDEST_CUT_RATIO > -entry).map(|(j, _)| (j, switch)));
            }
            if capacity > 0.0 && capacity.is_finite() && shares().any(|share| share.1 < capacity) {
                shares().for_each(|(j, entry)| loads[j].push((index, entry / capacity)));
            }
        }
        let (mut sizes, mut switch_of) = (vec![0; mip.width()], vec![None; mip.width()]);
        links.iter().for_each(|&(_, switch)| sizes[switch] += 1);
        links.sort_by_key(|&(_, switch)| std::cmp::Reverse(sizes[switch]));
        links.into_iter().for_each(|(share, switch)| switch_of[share] = Some(switch));
        Self { items, item_of, switch_of, loads }
    }

    /// The bins of each set of items that switches connect. A share without a switch is its own.
    fn groups(&self) -> Vec<Vec<Bin>> {
        let mut under = vec![Vec::new(); self.item_of.len()];
        self.items.iter().flatten().for_each(|&share| under[self.switch_of[share].unwrap_or(share)].push(share));
        let (mut is_seen, mut groups) = (vec![false; self.items.len()], Vec::new());
        for first in 0..self.items.len() {
            let (mut waiting, mut bins) = (vec![first], Vec::new());
            while let Some(item) = waiting.pop() {
                if std::mem::replace(&mut is_seen[item], true) {
                    continue;
                }
                for switch in self.items[item].iter().map(|&share| self.switch_of[share].unwrap_or(share)) {
                    let shares = std::mem::take(&mut under[switch]);
                    waiting.extend(shares.iter().filter_map(|&share| self.item_of[share]));
                    bins.extend((!shares.is_empty()).then_some((switch, shares)));
                }
            }
            groups.extend(bins.iter().any(|bin| bin.1.len() > 1).then_some(bins));
        }
        groups
    }

    /// By row, the loads of these shares.
    fn rows_of(&self, shares: &[usize]) -> BTreeMap<usize, BTreeMap<usize, f64>> {
        let mut rows = BTreeMap::<_, BTreeMap<_, _>>::new();
        for &share in shares {
            self.loads[share].iter().for_each(|&(row, load)| _ = rows.entry(row).or_default().insert(share, load));
        }
        rows
    }

    /// The cut that asks for the most bins, with the items weighed as some row of the largest bin does.
    fn count(&self, bins: &[Bin], work: &mut u64) -> Option<BinCount> {
        let largest = bins.iter().max_by_key(|bin| bin.1.len())?;
        let mut rows = Vec::from_iter(self.rows_of(&largest.1).into_values());
        rows.sort_by(|a, b| b.values().sum::<f64>().total_cmp(&a.values().sum()));
        let counts = rows.iter().take(MOST_RESOURCES).filter_map(|row| {
            let weights = BTreeMap::from_iter(row.iter().map(|(&share, &load)| (self.item_of[share], load)));
            let weight = |share: usize| weights.get(&self.item_of[share]).copied().unwrap_or(0.0);
            let capacities = Vec::from_iter(bins.iter().map(|bin| self.capacity(&bin.1, &weight, work)));
            let (total, unit) = (weights.values().sum::<f64>(), capacities.iter().copied().fold(0.0, f64::max));
            // Mixed-integer rounding of `capacities . switches >= total`.
            let least = (total / unit - LEAST_OVERFLOW).ceil();
            let rest = (total - (least - 1.0) * unit).min(unit) - LEAST_OVERFLOW / 2.0 * unit;
            let entries = bins.iter().zip(capacities).map(|(bin, own)| (bin.0 as u32, (own / rest).min(1.0)));
            (least > 1.0).then(|| BinCount { entries: entries.collect(), bins: least })
        });
        counts.max_by(|a, b| a.bins.total_cmp(&b.bins))
    }

    /// The most weight that these shares can have together, by the tightest of their rows as a fractional knapsack.
    fn capacity(&self, shares: &[usize], weight: &dyn Fn(usize) -> f64, work: &mut u64) -> f64 {
        let by_row = |loads: BTreeMap<usize, f64>| {
            *work += 200 * loads.len() as u64 + 20 * shares.len() as u64;
            let free: f64 = shares.iter().filter(|share| !loads.contains_key(share)).map(|&share| weight(share)).sum();
            let mut limited = Vec::from_iter(loads.into_iter().map(|(share, load)| (weight(share) / load, load)));
            limited.sort_by(|a, b| b.0.total_cmp(&a.0));
            let fill = |(sum, room): (f64, f64), (rate, load): (f64, f64)| {
                (sum + rate * load.min(room), (room - load).max(0.0))
            };
            limited.into_iter().fold((free, 1.0), fill).0
        };
        let mut rows = Vec::from_iter(self.rows_of(shares).into_values());
        rows.sort_by_key(|loads| std::cmp::Reverse(loads.len()));
        rows.into_iter()
            .take(MOST_RESOURCES)
            .map(by_row)
            .fold(shares.iter().map(|&share| weight(share)).sum(), f64::min)
    }
}
