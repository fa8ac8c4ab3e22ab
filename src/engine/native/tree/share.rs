//! Lends parts of one tree to idle threads.

use std::sync::Mutex;

use rayon::Scope;

use super::context::Search;
use super::node::{Branch, Ending};
use crate::engine::control::Control;
use crate::engine::meter::{Interlude, Meter};
use crate::engine::native::branching::PseudoCosts;
use crate::engine::native::presolve::PresolvedProblem;
use crate::engine::native::solution::SolutionChecker;
use crate::engine::objective::Goal;
use crate::engine::shared::Shared;
use crate::engine::sync::lock;

/// Hands a branch, with the `State` of its parent's relaxation, to another thread.
pub type Giver<'g, State> = &'g dyn Fn(State, &Branch, &Search, &Meter);

/// Searches a branch that was given away.
type Taker<'t, State> = &'t (dyn Fn(State, Branch, Giver<State>, &mut Search, &mut Meter) -> Ending + Sync);

/// What all parts of the tree have in common.
struct Common<'a, State> {
    shared: &'a Shared<'a>,
    problem: &'a PresolvedProblem,
    control: &'a Control,
    goal: Goal<'a>,
    interlude: Option<&'a dyn Interlude>,
    take: Taker<'a, State>,
    results: Mutex<Results>,
}

/// What the parts that were given away have come to between them.
struct Results {
    ending: Ending,
    work: u64,
    nodes: u64,
    overflowed: bool,
    pseudo: Option<PseudoCosts>,
}

/// Runs `own`, and `take` on each branch that it or they give away. Returns once every part has ended.
pub fn share<State: Send>(
    search: &mut Search,
    meter: &mut Meter,
    own: impl FnOnce(Option<Giver<State>>, &mut Search, &mut Meter) -> Ending,
    take: Taker<State>,
) -> Ending {
    let control = meter.control;
    if control.threads == 1 {
        return own(None, search, meter);
    }
    let results = Mutex::new(Results { ending: Ending::Exhausted, work: 0, nodes: 0, overflowed: false, pseudo: None });
    let (&SolutionChecker { shared, problem, .. }, interlude) = (&*search.checker, meter.interlude);
    let common = Common { shared, problem, control, goal: search.goal.clone(), interlude, take, results };
    let ending = rayon::in_place_scope(|scope| {
        let ending =
            own(Some(&|state, branch, from, meter| spawn(scope, &common, state, branch, from, meter)), search, meter);
        // While it waits for the others, this thread is free to take parts of theirs.
        control.task_ends();
        ending
    });
    control.task_starts();
    let results = lock(&common.results);
    meter.include(results.work, results.nodes);
    search.checker.overflowed |= results.overflowed;
    results.pseudo.iter().for_each(|pseudo| search.pseudo.absorb(pseudo));
    search.goal.update(None);
    ending.max(results.ending)
}

fn spawn<'s, State: Send>(
    scope: &Scope<'s>,
    common: &'s Common<State>,
    state: State,
    branch: &Branch,
    from: &Search,
    meter: &Meter,
) {
    let (branch, mut pseudo, mut point) = (branch.clone(), from.pseudo.clone(), from.point.clone());
    // The part counts on from the giver's work, so all parts reach the allowance at about the same time.
    let (&Search { axes, level, floor, allowance, plateau, .. }, began) = (from, meter.work);
    common.control.task_starts();
    scope.spawn(move |scope| {
        let (mut checker, goal) = (SolutionChecker::new(common.shared, common.problem), common.goal.clone());
        let mut search = Search {
            plateau,
            goal,
            checker: &mut checker,
            pseudo: &mut pseudo,
            point: &mut point,
            axes,
            level,
            floor,
            allowance,
        };
        let mut meter = Meter::new(common.control, None).with(common.interlude);
        meter.include(began, 0);
        let give: Giver<State> = &|state, branch, from, meter| spawn(scope, common, state, branch, from, meter);
        let ending = (common.take)(state, branch, give, &mut search, &mut meter);
        let mut results = lock(&common.results);
        results.ending = results.ending.max(ending);
        results.work += meter.work - began;
        results.nodes += meter.nodes;
        results.overflowed |= checker.overflowed;
        match &mut results.pseudo {
            Some(others) => others.absorb(&pseudo),
            None => results.pseudo = Some(pseudo),
        }
        common.control.task_ends();
    });
}
