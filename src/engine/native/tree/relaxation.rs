//! What a tree asks of its relaxation.

use super::context::Search;
use super::node::{Branch, Ending, Node};
use crate::engine::meter::Meter;
use crate::engine::native::branching::Branching;
use crate::engine::native::relaxation::CostMap;
use crate::engine::objective::RelaxedOutcome;
use crate::lp::Solved;

pub enum Choice {
    Branch(Branching),
    /// Every integer column is near an integer.
    Integral,
    /// Bounds have changed, so the relaxation must be solved again.
    Changed,
    Pruned,
}

/// A relaxation with a stack of saved states. Costs, bounds and gaps are in its own units.
pub trait Relaxation {
    /// The part that is credited with its solutions, and blamed for its bounds.
    const NAME: &'static str;

    /// Leaves a node that is in doubt to a sturdier form. None if there is no such form.
    fn set_aside(&mut self, node: &Node, search: &Search) -> Option<Ending>;
    /// Solves it, and returns a bound that is safe against rounding.
    fn solve(&mut self, cutoff: f64, meter: &mut Meter) -> (Solved, f64);
    /// Changes the costs on the objective rows, at a point that is still feasible.
    fn reweigh(&mut self, costs: &[f64], meter: &mut Meter) -> Solved;
    /// Lowers the upper bound of objective row `k`. True if that cuts off the point.
    fn limit(&mut self, k: usize, limit: f64) -> bool;
    fn objective_row(&self, k: usize) -> f64;
    fn objective_limit(&self, k: usize) -> f64;
    /// For this node and those below it. False if there are none that it can drop.
    fn drop_cuts(&mut self) -> bool {
        false
    }
    /// The least value of objective row `k`, or less. It is proven unless the node can be set aside. Writes the point that
    /// gave it. The node's own comes back with the next solve.
    fn least_objective_row(&mut self, k: usize, point: &mut [f64], meter: &mut Meter) -> f64;
    /// For a solved node that may cost `gap` more.
    fn read_objectives(&mut self, cost_map: &CostMap, gap: f64, outcome: &mut RelaxedOutcome);
    /// Narrows the columns that cannot move far for `gap` more cost. None if the point still stands.
    fn tighten(&mut self, node: &Node, gap: f64, search: &mut Search, meter: &mut Meter) -> Option<Choice>;
    /// Adds lazy rows that the point breaks. None if there are none, or if it cannot take any.
    fn add_lazy_rows(&mut self, _search: &Search, _meter: &mut Meter) -> Option<Choice> {
        None
    }
    /// Searches the whole node by other means, if that is faster.
    fn delegate(&mut self, node: &Node, search: &mut Search, meter: &mut Meter) -> Option<Ending>;
    fn choose(&mut self, gap: f64, search: &mut Search, meter: &mut Meter) -> Choice;
    /// A branch on an eligible integer column that is not fixed, whatever its value.
    fn any_branch(&self, is_eligible: impl Fn(usize) -> bool, search: &Search) -> Option<Branching>;
    /// Writes the integer columns' values. Those that it no longer holds were written when it dropped them.
    fn write_point(&self, point: &mut [f64]);
    fn save(&mut self);
    fn restore(&mut self);
    /// Leaves the last saved state, with its branch, for later. False if it is to be searched now.
    #[inline(always)]
    fn postpone(&mut self, _branch: &Branch, _search: &Search, _meter: &Meter) -> bool {
        false
    }
    /// False if that leaves no point.
    fn restrict(&mut self, branching: &Branching, up: bool) -> bool;
    /// Gives a saved state, with its branch, to another thread. The last one saved has `age` 1. False if it cannot.
    fn give_away(&mut self, age: usize, branch: &Branch, search: &Search, meter: &Meter) -> bool;
    /// For the debug front: the part whose bound first ruled out these values of the integer columns, if any did.
    fn excluded_by(&self, values: &[f64], search: &Search) -> Option<&'static str>;
}
