//! Set packing without a simplex. Where many columns exclude each other, the relaxation is weak and expensive, and a bound from
//! covering the columns with cliques, on bit sets, searches far faster.

use crate::engine::meter::Meter;
use crate::engine::native::mip::Mip;
use crate::engine::native::part;
use crate::engine::native::tree::{Ending, Search};
use crate::engine::objective::Window;
use crate::engine::tolerance::ARITHMETIC_NOISE;
use crate::front::dot;
use crate::model::Tuning;

const MOST_COLUMNS: usize = 256;
/// Up to this many columns, the search is quick whatever the rows.
const FEW_COLUMNS: usize = 32;

#[derive(Clone, Copy, PartialEq)]
struct Bits<const WORDS: usize>([u64; WORDS]);

impl<const WORDS: usize> Bits<WORDS> {
    const EMPTY: Self = Self([0; WORDS]);

    #[inline(always)]
    fn first(&self) -> Option<usize> {
        let word = self.0.iter().position(|&word| word != 0)?;
        Some(word * 64 + self.0[word].trailing_zeros() as usize)
    }

    #[inline(always)]
    fn flip(&mut self, index: usize) {
        self.0[index / 64 % WORDS] ^= 1 << (index % 64);
    }

    #[inline(always)]
    fn and(mut self, other: &Self) -> Self {
        (0..WORDS).for_each(|word| self.0[word] &= other.0[word]);
        self
    }

    #[inline(always)]
    fn without(mut self, other: &Self) -> Self {
        (0..WORDS).for_each(|word| self.0[word] &= !other.0[word]);
        self
    }
}

/// For each column, those that it excludes.
pub struct ExclusionGraph(Vec<Vec<u32>>);

impl ExclusionGraph {
    /// None unless the problem only picks columns that help all objectives, at most one from each row, and has
    /// enough exclusions for this search to pay.
    pub fn new(mip: &Mip, tuning: &Tuning) -> Option<Self> {
        let width = mip.width();
        let is_item = |j: usize| mip.is_binary(j) && mip.costs.iter().all(|costs| costs[j] <= 0.0);
        let is_packing = || {
            mip.rows
                .iter()
                .all(|row| row.lower <= 0.0 && row.upper == 1.0 && row.entries.iter().all(|entry| entry.1 == 1.0))
        };
        if !(1..=MOST_COLUMNS).contains(&width) || !(0..width).all(is_item) || !is_packing() {
            return None;
        }
        let entries: usize = mip.rows.iter().map(|row| row.entries.len()).sum();
        if width > FEW_COLUMNS && (entries as f64) < tuning.clique_search_rows * width as f64 {
            return None;
        }
        let mut excludes = vec![false; width * width];
        for row in &mip.rows {
            row.entries.iter().for_each(|a| {
                row.entries.iter().for_each(|b| excludes[a.0 as usize * width + b.0 as usize] = a.0 != b.0)
            });
        }
        let lists: Vec<Vec<u32>> =
            excludes.chunks(width).map(|line| (0..width as u32).filter(|&j| line[j as usize]).collect()).collect();

        let depth: f64 = lists.iter().map(|list| 1.0 / (1.0 + list.len() as f64)).sum();
        (depth <= tuning.clique_search_depth).then_some(Self(lists))
    }

    // Its frame is large, and would otherwise be part of every nested search's.
    #[inline(never)]
    pub fn search(&self, window: &Window, search: &mut Search, meter: &mut Meter) -> Ending {
        let began = meter.begin();
        let ending = if self.0.len() <= 128 {
            Tree::<2>::run(self, window, search, meter)
        } else {
            Tree::<4>::run(self, window, search, meter)
        };
        meter.end(part::CLIQUE_SEARCH, began, usize::from(ending == Ending::Exhausted));
        ending
    }
}

/// Columns are renumbered so that those best left to branching come last.
struct Tree<'t, 'a, 'b, 'm, const WORDS: usize> {
    columns: Vec<usize>,
    excluded: [Bits<WORDS>; MOST_COLUMNS],
    /// By how much each column lowers the score.
    gains: [f64; MOST_COLUMNS],
    uncovered: [f64; MOST_COLUMNS],
    /// The gain that a wanted packing has at least.
    needed: f64,
    rounding: f64,
    window: Window,
    search: &'t mut Search<'a, 'b>,
    meter: &'t mut Meter<'m>,
}

impl<const WORDS: usize> Tree<'_, '_, '_, '_, WORDS> {
    fn run(graph: &ExclusionGraph, window: &Window, search: &mut Search, meter: &mut Meter) -> Ending {
        let mip = &search.checker.problem.mip;
        let gain = |j: usize| -dot(window.weights, [mip.costs[0][j], mip.costs[1][j]]);
        let merit = |j: usize| gain(j) / (1.0 + graph.0[j].iter().map(|&other| gain(other as usize)).sum::<f64>());
        let mut order: Vec<(f64, usize)> = (0..mip.width()).map(|j| (merit(j), j)).collect();
        order.sort_by(|a, b| b.0.total_cmp(&a.0));
        let columns: Vec<usize> = order.into_iter().map(|item| item.1).collect();
        let mut place = [0; MOST_COLUMNS];
        columns.iter().enumerate().for_each(|(index, &j)| place[j] = index);
        let (mut excluded, mut gains, mut all) =
            ([Bits::<WORDS>::EMPTY; MOST_COLUMNS], [0.0; MOST_COLUMNS], Bits::EMPTY);
        for (index, &j) in columns.iter().enumerate() {
            graph.0[j].iter().for_each(|&other| excluded[index].flip(place[other as usize]));
            gains[index] = gain(j);
            all.flip(index);
        }
        search.point.fill(0.0);
        let rounding =
            10.0 * ARITHMETIC_NOISE * (gains.iter().sum::<f64>() + mip.offset.map(f64::abs).dot(&window.weights));
        let mut tree = Box::new(Tree {
            columns,
            excluded,
            gains,
            uncovered: gains,
            needed: 0.0,
            rounding,
            window: window.clone(),
            search,
            meter,
        });
        tree.raise_need();
        tree.extend(all, 0.0).err().unwrap_or(Ending::Exhausted)
    }

    fn raise_need(&mut self) {
        let base = self.search.checker.problem.mip.offset.dot(&self.window.weights);
        let wanted = self.search.goal.narrow(&mut self.window, self.search.floor);
        self.needed = wanted.map_or(f64::INFINITY, |score| base - score - self.rounding);
    }

    /// Covers as much of `free` as cliques can whose weights add up to less than `budget`, and returns the rest. A packing
    /// takes at most one column of a clique, so one that gains `budget` has a column of that rest.
    #[inline(always)]
    fn cover(&mut self, free: Bits<WORDS>, mut budget: f64) -> Bits<WORDS> {
        let (mut rest, mut members) = (free, [0_u8; MOST_COLUMNS]);
        self.uncovered[..WORDS * 64].copy_from_slice(&self.gains[..WORDS * 64]);
        loop {
            let (mut joinable, mut size, mut weight) = (rest, 0, f64::INFINITY);
            while let Some(column) = joinable.first() {
                let column = column % MOST_COLUMNS;
                joinable = joinable.and(&self.excluded[column]);
                weight = if self.uncovered[column] < weight { self.uncovered[column] } else { weight };
                members[size % MOST_COLUMNS] = column as u8;
                size += 1;
            }
            budget -= weight;
            if budget <= 0.0 || size == 0 {
                return rest;
            }
            self.meter.work += 10 * size as u64;
            for &column in &members[..size] {
                let column = usize::from(column);
                self.uncovered[column] -= weight;
                rest.0[column / 64 % WORDS] &= !(u64::from(self.uncovered[column] <= 0.0) << (column % 64));
            }
        }
    }

    /// Tries the packings that add columns of `free` to the point. It recurses once for each column taken, which
    /// `MOST_COLUMNS` keeps shallow.
    fn extend(&mut self, free: Bits<WORDS>, gained: f64) -> Result<(), Ending> {
        self.meter.count_node();
        let is_wanted = free == Bits::EMPTY && gained >= self.needed;
        if is_wanted || self.meter.is_due() {
            self.look_up(is_wanted)?;
        }
        let mut branches = self.cover(free, self.needed - gained);
        let mut allowed = free.without(&branches);
        while let Some(index) = branches.first() {
            self.search.point[self.columns[index]] = 1.0;
            self.extend(allowed.without(&self.excluded[index]), gained + self.gains[index])?;
            self.search.point[self.columns[index]] = 0.0;
            branches.flip(index);
            allowed.flip(index);
        }
        Ok(())
    }

    /// Offers the point if it may be wanted, and attends to the run.
    #[inline(never)]
    fn look_up(&mut self, is_wanted: bool) -> Result<(), Ending> {
        let Search { checker, point, goal, .. } = &mut *self.search;
        if is_wanted && checker.consider(point, Some([0.0; 2]), goal, part::CLIQUE_SEARCH, self.meter).is_err() {
            return Err(Ending::Doubt);
        }
        let ending = self.search.attend(self.meter);
        self.raise_need();
        ending.map_or(Ok(()), Err)
    }
}
