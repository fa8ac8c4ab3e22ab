//! Lists the points that some moves reach, breadth first, as a knapsack algorithm does in its core (Pisinger, 1997).
//!
//! A partial point is dropped once the moves still to come cannot bring some row within its bounds for what is left of the
//! gap. That test needs no pivot, and costs about a hundredth of a node.

use super::super::TINY;
use super::moves::Moves;
use crate::engine::tolerance::{INTEGRALITY, LISTING_ERROR, fractionality};
use crate::lp::{Lane, with_widest_vectors};

/// Well under the half at which a value would round to the wrong integer.
const MOST_ERROR: f64 = 0.01;

#[derive(Clone, Copy, Default)]
struct Tag {
    gap_left: f64,
    /// A bit for each move.
    taken: u64,
}

/// Partial points: the values of the rows, and how they came about.
#[derive(Default)]
struct Layer {
    values: Vec<Lane>,
    tags: Vec<Tag>,
}

impl Layer {
    fn make_room(&mut self, count: usize, lanes: usize) {
        if self.tags.len() < count || self.values.len() < count * lanes {
            self.tags.resize(self.tags.len().max(2 * count), Tag::default());
            self.values.resize(self.values.len().max(2 * count * lanes), Lane::ZERO);
        }
    }
}

/// How far some moves can lower and raise a lane of rows.
#[derive(Clone, Copy, Default)]
struct Reach {
    in_all: [Lane; 2],
    per_cost: [Lane; 2],
}

/// What the moves that are still to come can do.
struct Outlook<'a> {
    bounds: &'a [[Lane; 2]],
    reaches: &'a [Reach],
    /// The greatest gap that affords none of them.
    useless_gap: f64,
}

impl Outlook<'_> {
    /// Writes a point with its change to `target`. True if each row may yet come within its bounds.
    #[inline(always)]
    fn admits(&self, point: &[Lane], change: Option<&[Lane]>, gap_left: f64, target: &mut [Lane]) -> bool {
        let gap_left = Lane::splat(gap_left);
        let (spendable, mut miss) = (gap_left.where_greater(gap_left, Lane::splat(self.useless_gap)), Lane::ZERO);
        for (lane, target) in target.iter_mut().enumerate() {
            let value = if let Some(change) = change { point[lane] + change[lane] } else { point[lane] };
            let (Reach { in_all, per_cost }, [lower, upper]) = (self.reaches[lane], self.bounds[lane]);
            let above = value - upper - in_all[0].min(spendable * per_cost[0]);
            let below = lower - value - in_all[1].min(spendable * per_cost[1]);
            (*target, miss) = (value, if lane == 0 { above.max(below) } else { miss.max(above.max(below)) });
        }
        miss.greater_bits(Lane::ZERO) == 0
    }
}

#[derive(Default)]
pub struct Points {
    /// For each move, what it adds to the rows.
    changes: Vec<Lane>,
    /// For the moves from each one on.
    reaches: Vec<Reach>,
    /// The rows' lower and upper bounds, which give way by their errors.
    bounds: Vec<[Lane; 2]>,
    errors: Vec<Lane>,
    /// The present one, and room for the next.
    layers: [Layer; 2],
    count: usize,
}

impl Points {
    /// Finds every point within the gap, and perhaps some that just miss a bound. False if `work` would pass `most_work`.
    pub fn list(&mut self, moves: &Moves, most_work: u64, work: &mut u64) -> bool {
        // Short lines get loops of a fixed length.
        with_widest_vectors(
            #[inline(always)]
            || match moves.lanes() {
                1 => self.extend(moves, 1, most_work, work),
                2 => self.extend(moves, 2, most_work, work),
                lanes => self.extend(moves, lanes, most_work, work),
            },
        )
    }

    /// Fills `changes` and `reaches`.
    #[inline(always)]
    fn measure(&mut self, Moves { tableau, list, .. }: &Moves, lanes: usize) {
        self.changes.clear();
        self.changes.resize(list.len() * lanes, Lane::ZERO);
        let rows = (tableau.width()..tableau.variables().len()).map(|slot| tableau.row(slot));
        for (row, line) in rows.chain([tableau.reduced_costs()]).enumerate() {
            for (change, next) in self.changes.chunks_exact_mut(lanes).zip(list) {
                *Lane::at(change, row) = next.step * Lane::get(line, next.column);
            }
        }
        self.reaches.resize((list.len() + 1) * lanes, Reach::default());
        self.reaches[list.len() * lanes..].fill(Reach::default());
        for (index, next) in list.iter().enumerate().rev() {
            let leverage = Lane::splat(1.0 / next.cost.max(TINY));
            for at in index * lanes..(index + 1) * lanes {
                let Reach { in_all, per_cost } = self.reaches[at + lanes];
                let (fall, rise) = ((Lane::ZERO - self.changes[at]).max(Lane::ZERO), self.changes[at].max(Lane::ZERO));
                self.reaches[at] = Reach {
                    in_all: [in_all[0] + fall, in_all[1] + rise],
                    per_cost: [per_cost[0].max(fall * leverage), per_cost[1].max(rise * leverage)],
                };
            }
        }
    }

    /// Makes the point before any move the only one, and fills `bounds` and `errors`. False if the tableau's errors could
    /// hide which integer a value stands for.
    #[inline(always)]
    fn start(&mut self, Moves { tableau, gap, cutoff, .. }: &Moves, lanes: usize) -> bool {
        let layer = &mut self.layers[0];
        layer.make_room(1, lanes);
        (layer.tags[0], self.count) = (Tag { gap_left: gap * (1.0 + INTEGRALITY), taken: 0 }, 1);
        layer.values[lanes - 1] = Lane::ZERO;
        self.bounds.clear();
        self.bounds.resize(lanes, [Lane::ZERO; 2]);
        let basics = tableau.variables()[tableau.width()..].iter().map(|row| [row.value, row.lower, row.upper]);
        for (row, [value, lower, upper]) in
            basics.chain([[tableau.objective(), f64::NEG_INFINITY, *cutoff]]).enumerate()
        {
            let (bounds, within) = (&mut self.bounds[row / Lane::WIDTH], row % Lane::WIDTH);
            (*Lane::at(&mut layer.values, row), bounds[0].0[within], bounds[1].0[within]) = (value, lower, upper);
        }
        self.errors.clear();
        self.errors.resize(lanes, Lane::ZERO);
        let errors = (tableau.width()..tableau.variables().len()).map(|slot| tableau.error(slot));
        for (row, error) in errors.chain([tableau.cost_error()]).enumerate() {
            *Lane::at(&mut self.errors, row) = error;
        }
        let mut is_clear = true;
        for (lane, (bounds, error)) in self.bounds.iter_mut().zip(&mut self.errors).enumerate() {
            is_clear &= Lane::splat(MOST_ERROR).greater_bits(*error).count_ones() as usize == Lane::WIDTH;
            let ([fall, rise], value) = (self.reaches[lane].in_all, layer.values[lane]);
            let [of_moves, of_value] = LISTING_ERROR.map(Lane::splat);
            *error = *error + of_moves * (Lane::splat(1.0) + fall + rise) + of_value * value.abs();
            *bounds = [bounds[0] - *error, bounds[1] + *error];
        }
        is_clear
    }

    /// Each move in turn doubles the points, less those that it leaves no hope. No step branches on a point, since that
    /// could not be predicted.
    #[inline(always)]
    fn extend(&mut self, moves: &Moves, lanes: usize, most_work: u64, work: &mut u64) -> bool {
        self.measure(moves, lanes);
        if !self.start(moves, lanes) {
            return false;
        }
        for (index, next) in moves.list.iter().enumerate() {
            *work += (8 + 12 * lanes as u64) * self.count as u64;
            if self.count == 0 || *work > most_work {
                return self.count == 0;
            }
            let outlook = Outlook {
                bounds: &self.bounds[..lanes],
                reaches: &self.reaches[(index + 1) * lanes..][..lanes],
                useless_gap: moves.list.get(index + 1).map_or(0.0, |later| later.cost.next_down()),
            };
            let change = &self.changes[index * lanes..][..lanes];
            let (bit, needed) = (1 << index, (u64::from(next.repeats) << index) >> 1);
            let [old, new] = &mut self.layers;
            new.make_room(2 * self.count, lanes);
            let (values, tags, mut kept) = (&mut new.values[..], &mut new.tags[..], 0);
            for (point, &tag) in old.values.chunks_exact(lanes).zip(&old.tags[..self.count]) {
                let moved = Tag { gap_left: tag.gap_left - next.cost, taken: tag.taken | bit };
                let may_move = (moved.gap_left >= 0.0) & (tag.taken & needed == needed);
                tags[kept] = tag;
                kept += usize::from(outlook.admits(point, None, tag.gap_left, &mut values[kept * lanes..][..lanes]));
                tags[kept] = moved;
                let target = &mut values[kept * lanes..][..lanes];
                kept += usize::from(may_move & outlook.admits(point, Some(change), moved.gap_left, target));
            }
            self.layers.swap(0, 1);
            self.count = kept;
        }
        true
    }

    /// After a listing of these moves that was not given up.
    pub fn iter<'a>(&'a self, moves: &'a Moves) -> impl Iterator<Item = Point<'a>> {
        let points = self.layers[0].values.chunks_exact(moves.lanes()).zip(&self.layers[0].tags[..self.count]);
        points.map(move |(values, tag)| Point { values, errors: &self.errors, taken: tag.taken, moves })
    }
}

pub struct Point<'a> {
    values: &'a [Lane],
    errors: &'a [Lane],
    taken: u64,
    moves: &'a Moves,
}

impl Point<'_> {
    /// A value that the variable in `slot` of the moves' tableau is not below.
    pub fn least(&self, slot: usize) -> f64 {
        let row = slot.checked_sub(self.moves.tableau.width());
        row.map_or(f64::NEG_INFINITY, |row| Lane::get(self.values, row) - Lane::get(self.errors, row))
    }

    /// Writes the integer variables that the tableau has. False if one is not integral.
    pub fn write(&self, point: &mut [f64]) -> bool {
        let (columns, rows) = self.moves.tableau.variables().split_at(self.moves.tableau.width());
        for (row, basic) in rows.iter().enumerate() {
            let Some(own) = point.get_mut(basic.id as usize) else { continue };
            *own = Lane::get(self.values, row);
            if fractionality(*own) > Lane::get(self.errors, row) {
                return false;
            }
        }
        for column in columns {
            point.get_mut(column.id as usize).into_iter().for_each(|own| *own = column.value);
        }
        for (_, next) in self.moves.list.iter().enumerate().filter(|item| self.taken >> item.0 & 1 == 1) {
            let column = &columns[next.column];
            point.get_mut(column.id as usize).into_iter().for_each(|own| *own += column.direction());
        }
        true
    }
}
