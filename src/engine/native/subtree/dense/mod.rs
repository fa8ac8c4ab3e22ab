//! A node as a dense tableau, which shrinks as the cutoff fixes its columns.

#[cfg(debug_assertions)]
mod audit;
mod deferred;
mod implied;
mod listing;
mod load;
mod objectives;
mod shrink;
mod sliced;
mod steps;
mod workspace;

use std::sync::Mutex;

use crate::engine::meter::Meter;
use crate::engine::native::branching::{Branching, product_score};
use crate::engine::native::part;
use crate::engine::native::relaxation::{CostMap, LpRelaxation};
use crate::engine::native::tree::{Branch, Choice, Ending, Giver, Node, Relaxation, Search, explore, share};
use crate::engine::objective::RelaxedOutcome;
use crate::engine::sync::lock;
use crate::engine::tolerance::{INTEGRALITY, PIVOT_NOISE};
use crate::front::general::Vector;
use crate::lp::{Lane, Solved, Tableau, Variable, VariableInfo, with_widest_vectors};
use crate::model::Model;
use deferred::{Deferred, Directory};
pub use implied::Rules;
pub use load::load_tableau;
use objectives::Objective;
pub use workspace::{UndecidedNode, Workspace, Workspaces};

/// Cells in the saved tableaux beyond which the sparse form takes over again.
const MOST_SAVED_CELLS: usize = 8 << 20;

/// Stands in for a reduced cost of zero, where one is divided by.
const TINY: f64 = 1e-30;
const MOST_UNDECIDED_BOUNDS: usize = 1 << 20;

struct Dense<'a> {
    space: &'a mut Workspace,
    depth: usize,
    saved_cells: usize,
    integers: u32,
    source: &'a LpRelaxation,
    rules: &'a Rules,
    deferred: &'a Deferred,
    known: VariableInfo<'a>,
    may_list_points: bool,
    /// As they were last read.
    objectives: [Objective; Model::MOST_OBJECTIVES],
    giver: Option<Giver<'a, Part>>,
}

type Part = (Tableau, Directory);

/// Searches from the workspace's tableau. `source` is the relaxation that it came from.
pub fn search_dense(
    space: &mut Workspace,
    spaces: &Workspaces,
    source: &LpRelaxation,
    rules: &Rules,
    root: Branch,
    search: &mut Search,
    meter: &mut Meter,
) -> Ending {
    let (undecided, deferred) = (Mutex::new(Vec::new()), std::mem::take(&mut space.deferred));
    let (steps, extents) = (std::mem::take(&mut space.steps), std::mem::take(&mut space.extents));
    let shared =
        (source, rules, &deferred, VariableInfo { extents: &extents, steps: &steps, tolerance: source.tolerance });
    let ending = share(
        search,
        meter,
        |giver, search, meter| search_part(space, shared, root, giver, search, meter),
        &|(tableau, directory), branch, giver, search, meter| {
            spaces.lend(Workspace::default, |space| {
                space.tableau.copy_from(&tableau);
                space.directory = directory;
                let ending = search_part(space, shared, branch, Some(giver), search, meter);
                lock(&undecided).append(&mut space.undecided);
                ending
            })
        },
    );
    (space.deferred, space.steps, space.extents) = (deferred, steps, extents);
    space.undecided.append(&mut lock(&undecided));
    ending
}

fn search_part(
    space: &mut Workspace,
    (source, rules, deferred, known): (&LpRelaxation, &Rules, &Deferred, VariableInfo),
    root: Branch,
    giver: Option<Giver<Part>>,
    search: &mut Search,
    meter: &mut Meter,
) -> Ending {
    let integers = source.integers as u32;
    for buffer in [&mut space.scratch, &mut space.leverage, &mut space.step_leverage] {
        buffer.resize(space.tableau.ranges().len(), Lane::ZERO);
    }
    let mut dense = Dense {
        space,
        depth: 0,
        saved_cells: 0,
        integers,
        source,
        rules,
        deferred,
        known,
        may_list_points: listing::suits(source, search) && meter.control.is_on(part::POINT_LISTING),
        objectives: Default::default(),
        giver,
    };
    let began = meter.begin();
    let ending = with_widest_vectors(
        #[inline(always)]
        || explore(&mut dense, root, search, meter),
    );
    meter.end(part::TABLEAU, began, usize::from(ending == Ending::Exhausted));
    ending
}

impl Dense<'_> {
    #[inline(always)]
    fn is_integer(&self, variable: &Variable) -> bool {
        variable.id < self.integers
    }

    /// Also of the integer columns that the tableau has dropped.
    fn integer_bounds(&self, search: &Search) -> Vec<[f64; 2]> {
        let mut bounds: Vec<_> = search.point.iter().map(|&value| [value; 2]).collect();
        let integers = self.space.tableau.variables().iter().filter(|variable| self.is_integer(variable));
        integers.for_each(|variable| bounds[variable.id as usize] = [variable.lower, variable.upper]);
        bounds
    }

    #[inline(always)]
    fn fill_leverage(&mut self) {
        let Workspace { tableau, leverage, .. } = &mut *self.space;
        for (leverage, (&reduced, &range)) in
            leverage.iter_mut().zip(tableau.reduced_costs().iter().zip(tableau.ranges()))
        {
            *leverage = (Lane::splat(1.0) / reduced.max(Lane::splat(TINY))).where_greater(range, Lane::ZERO);
        }
    }

    /// What it costs at least to push the basic variable in `slot` down by `fraction`, and up by the rest, if its row is exact.
    #[inline(always)]
    fn penalties(&self, slot: usize, fraction: f64) -> [f64; 2] {
        let Workspace { tableau, leverage, step_leverage, .. } = &*self.space;
        let scales = [Lane::splat(-1.0 / fraction), Lane::splat(1.0 / (1.0 - fraction))];
        let mut best = [Lane::ZERO; 2];
        for ((&entry, &leverage), &whole) in tableau.row(slot).iter().zip(leverage).zip(step_leverage) {
            for side in 0..2 {
                // A column that helps at all must move by a whole step (Tomlin, 1971).
                let size = entry * scales[side];
                best[side] = (size * leverage).min(whole).where_greater(size, Lane::splat(PIVOT_NOISE)).max(best[side]);
            }
        }
        [0, 1].map(|side| (1.0 - INTEGRALITY) / best[side].largest())
    }

    /// What is proven of those `penalties`, when the row's error may already have covered a part of the distance.
    #[inline(always)]
    fn proven(&self, penalties: [f64; 2], slot: usize, fraction: f64) -> [f64; 2] {
        let (error, distances) = (self.space.tableau.error(slot), [fraction, 1.0 - fraction]);
        [0, 1].map(|side| if error < distances[side] { penalties[side] * (1.0 - error / distances[side]) } else { 0.0 })
    }
}

impl Relaxation for Dense<'_> {
    const NAME: &'static str = part::TABLEAU;

    #[cold]
    fn set_aside(&mut self, node: &Node, search: &Search) -> Option<Ending> {
        if self.space.undecided.len() * (self.integers as usize + 100) > MOST_UNDECIDED_BOUNDS {
            return Some(Ending::Abandoned);
        }
        let bounds = self.integer_bounds(search);
        self.space.undecided.push(UndecidedNode { node: node.clone(), bounds });
        Some(Ending::Exhausted)
    }

    #[cfg_attr(not(debug_assertions), inline(always))]
    fn solve(&mut self, cutoff: f64, meter: &mut Meter) -> (Solved, f64) {
        let Workspace { tableau, scratch, directory, .. } = &mut *self.space;
        let mut pivots = 0;
        let solved = loop {
            let solved = tableau.solve(cutoff, &self.known, scratch, &mut pivots);
            if solved != Solved::Optimal || !self.deferred.applies_to(tableau) {
                break solved;
            }
            meter.work += self.deferred.work();
            if !self.deferred.add_broken(tableau, directory) {
                tableau.remove_rows(|basic| self.deferred.holds(basic.id as usize));
                break solved;
            }
        };
        meter.iterations += pivots;
        meter.work += tableau.take_work(pivots) + tableau.size() as u64;
        #[cfg(debug_assertions)]
        audit::sample(tableau, solved, cutoff, (self.source, self.known.extents), meter);
        if solved != Solved::Optimal {
            return (solved, f64::NEG_INFINITY);
        }
        let bound = tableau.bound();
        let is_sound = tableau.is_tight(bound, cutoff - bound) && self.saved_cells < MOST_SAVED_CELLS;
        (if is_sound { solved } else { Solved::Doubt }, bound)
    }

    #[cfg_attr(not(debug_assertions), inline(always))]
    fn reweigh(&mut self, costs: &[f64], meter: &mut Meter) -> Solved {
        let mut pivots = 0;
        let solved = self.space.tableau.reweigh(costs, self.known.extents, &mut self.space.scratch, &mut pivots);
        meter.iterations += pivots;
        meter.work += self.space.tableau.take_work(pivots);
        solved
    }

    #[inline(always)]
    fn limit(&mut self, k: usize, limit: f64) -> bool {
        let slot = self.space.tableau.watched().slot(k);
        limit < self.objective_limit(k) && self.space.tableau.set_bounds(slot, f64::NEG_INFINITY, limit)
    }

    #[inline(always)]
    fn objective_row(&self, k: usize) -> f64 {
        self.space.tableau.variables()[self.space.tableau.watched().slot(k)].value
    }

    #[inline(always)]
    fn objective_limit(&self, k: usize) -> f64 {
        self.space.tableau.variables()[self.space.tableau.watched().slot(k)].upper
    }

    fn least_objective_row(&mut self, k: usize, point: &mut [f64], meter: &mut Meter) -> f64 {
        self.save();
        let is_solved = self.reweigh(&Vector::unit(self.source.axes.count(), k), meter) == Solved::Optimal;
        let least = if is_solved { self.objective_row(k) } else { f64::NEG_INFINITY };
        self.write_point(point);
        self.restore();
        least
    }

    #[cfg_attr(not(debug_assertions), inline(always))]
    fn read_objectives(&mut self, cost_map: &CostMap, gap: f64, outcome: &mut RelaxedOutcome) {
        self.measure_objectives(cost_map, gap, outcome);
    }

    #[cfg_attr(not(debug_assertions), inline(always))]
    fn tighten(&mut self, node: &Node, gap: f64, search: &mut Search, meter: &mut Meter) -> Option<Choice> {
        let mut own_gap = gap;
        if let Some(room) = search.goal.room() {
            self.fix_by_objectives(gap);
            own_gap = gap.min(room / node.cost_map.unit);
        }
        self.fix_columns(own_gap, gap, search.point, meter)
    }

    #[inline(always)]
    fn delegate(&mut self, _: &Node, _: &mut Search, _: &mut Meter) -> Option<Ending> {
        None
    }

    #[cfg_attr(not(debug_assertions), inline(always))]
    fn choose(&mut self, gap: f64, search: &mut Search, meter: &mut Meter) -> Choice {
        self.fill_leverage();
        let Workspace { tableau, leverage, step_leverage, .. } = &mut *self.space;
        for (column, variable) in tableau.variables()[..tableau.width()].iter().enumerate() {
            *Lane::at(step_leverage, column) = self.known.steps[variable.id as usize];
        }
        for (whole, &leverage) in step_leverage[..tableau.ranges().len()].iter_mut().zip(&*leverage) {
            *whole = (leverage / *whole).min(Lane::splat(f64::INFINITY));
        }
        let (mut best, mut best_score, mut changed) = (Choice::Integral, -1.0, false);
        for slot in tableau.width()..tableau.variables().len() {
            let basic = self.space.tableau.variables()[slot];
            let at = basic.value.floor();
            let fraction = basic.value - at;
            if !self.is_integer(&basic) || !(INTEGRALITY..=1.0 - INTEGRALITY).contains(&fraction) {
                continue;
            }
            let mut penalties = self.penalties(slot, fraction);
            let is_too_high = |penalty: f64| penalty > gap || penalty == f64::INFINITY;
            if is_too_high(penalties[0]) || is_too_high(penalties[1]) {
                penalties = self.proven(penalties, slot, fraction);
            }
            match penalties.map(is_too_high) {
                [true, true] => return Choice::Pruned,
                [true, false] => changed |= self.space.tableau.set_bounds(slot, at + 1.0, basic.upper),
                [false, true] => changed |= self.space.tableau.set_bounds(slot, basic.lower, at),
                [false, false] => {}
            }
            let expected = search.pseudo.gains(basic.id as usize, fraction);
            let gains = [0, 1].map(|side| (penalties[side] + expected[side]).min(gap));
            if product_score(gains, gap) > best_score {
                best_score = product_score(gains, gap);
                let branching = Branching::new(basic.id as usize, slot, [basic.lower, basic.value, basic.upper], gains);
                // Taking a binary column settles more than leaving it out, so solutions come sooner and tableaux shrink.
                let up_first = branching.up_first || basic.upper - basic.lower == 1.0;
                best = Choice::Branch(Branching { penalties, up_first, ..branching });
            }
        }
        match best {
            _ if changed => Choice::Changed,
            Choice::Branch(_) if self.may_list_points && self.list_points(gap, search, meter) => Choice::Pruned,
            Choice::Branch(branching) => {
                let fraction = self.space.tableau.variables()[branching.slot].value - branching.at;
                let penalties = self.proven(branching.penalties, branching.slot, fraction);
                Choice::Branch(Branching { penalties, ..branching })
            }
            best => best,
        }
    }

    fn any_branch(&self, is_eligible: impl Fn(usize) -> bool, search: &Search) -> Option<Branching> {
        let integers =
            self.space.tableau.variables().iter().enumerate().filter(|(_, variable)| self.is_integer(variable));
        let candidates =
            integers.map(|(slot, column)| (column.id as usize, slot, [column.lower, column.value, column.upper]));
        Branching::blind(candidates.filter(|candidate| is_eligible(candidate.0)), &search.checker.problem.mip)
    }

    fn write_point(&self, point: &mut [f64]) {
        let integers = self.space.tableau.variables().iter().filter(|variable| self.is_integer(variable));
        integers.for_each(|variable| point[variable.id as usize] = variable.value);
    }

    #[inline(always)]
    fn save(&mut self) {
        if self.depth == self.space.saved.len() {
            self.space.saved.push(Tableau::default());
        }
        self.space.saved[self.depth].copy_from(&self.space.tableau);
        self.saved_cells += self.space.tableau.size();
        self.depth += 1;
    }

    #[inline(always)]
    fn restore(&mut self) {
        self.depth -= 1;
        std::mem::swap(&mut self.space.tableau, &mut self.space.saved[self.depth]);
        self.saved_cells -= self.space.tableau.size();
    }

    #[inline(always)]
    fn restrict(&mut self, branching: &Branching, up: bool) -> bool {
        let variable = self.space.tableau.variables()[branching.slot];
        let (lower, upper) = if up { (branching.at + 1.0, variable.upper) } else { (variable.lower, branching.at) };
        self.space.tableau.set_bounds(branching.slot, lower, upper);
        lower <= upper
    }

    fn give_away(&mut self, age: usize, branch: &Branch, search: &Search, meter: &Meter) -> bool {
        let part = || (self.space.saved[self.depth - age].clone(), self.space.directory.clone());
        self.giver.map(|give| give(part(), branch, search, meter)).is_some()
    }

    fn excluded_by(&self, values: &[f64], search: &Search) -> Option<&'static str> {
        let is_within = |([lower, upper], value): ([f64; 2], &f64)| (lower..=upper).contains(value);
        (!self.integer_bounds(search).into_iter().zip(values).all(is_within)).then_some(Self::NAME)
    }
}
