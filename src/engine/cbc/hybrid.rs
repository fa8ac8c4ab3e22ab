//! The native engine and Cbc together. Cbc's proofs rest on its own tolerances, so they count only if the user has chosen
//! that engine. Otherwise it is a heuristic for a subproblem on which the native engine stalls.

use std::time::Instant;

use super::call;
use super::import::{Importer, NAME};
use crate::engine::answer::{Answer, End};
use crate::engine::control::Count;
use crate::engine::meter::Meter;
use crate::engine::native::Native;
use crate::engine::objective::Subproblem;
use crate::engine::shared::Shared;
use crate::engine::solver::Solver;
use crate::engine::tolerance::{CONTINUOUS_ERROR, INTEGRALITY};
use crate::front::Solution;
use crate::model::Engine;

/// The native work after which a tree counts as stalled: a few seconds' worth.
const PATIENCE: u64 = 6_000_000_000;
/// Cbc's first turn. Both engines' turns double, so that neither is cut off for ever.
const FIRST_SLICE_SECONDS: f64 = 1.0;
/// Cbc cannot be stopped while it copies a model and solves its root. That takes as much as this many of our own steps.
const CBC_STEPS: f64 = 5.0;
/// Nor does it look at the clock in every LP and round of cuts, so a turn can run over by seconds. As a heuristic it gets a
/// turn only if the limit leaves room for that: this many times the native turn before it.
const OVERRUN_TURNS: f64 = 2.0;

pub struct Hybrid<'a> {
    shared: &'a Shared<'a>,
    native: Native<'a>,
    importer: Option<Importer>,
    /// Whether Cbc goes first, and is believed.
    cbc_leads: bool,
    /// The native work before Cbc's first turn.
    patience: u64,
    /// The last slice in which Cbc finished. Its next subproblem is likely to need as much.
    slice: f64,
}

/// What a turn on Cbc came to.
enum Turn {
    Settled,
    CutShort,
    /// Its answer failed a check, or the numbers or the size are beyond it.
    Unreliable,
}

impl<'a> Hybrid<'a> {
    pub fn new(shared: &'a Shared<'a>, native: Native<'a>, engine: Engine) -> Self {
        let cbc_leads = engine == Engine::Cbc;
        let patience = if cbc_leads { 0 } else { PATIENCE };
        Self { shared, native, importer: None, cbc_leads, patience, slice: FIRST_SLICE_SECONDS }
    }

    fn cbc_turn(&mut self, subproblem: &Subproblem, seconds: f64, answer: &mut Answer, meter: &mut Meter) -> Turn {
        if !meter.control.can_afford_steps(CBC_STEPS) {
            return Turn::Unreliable;
        }
        let (problem, importer) =
            (&self.shared.problem, self.importer.get_or_insert_with(|| Importer::new(self.shared, meter)));
        // On badly scaled numbers Cbc could prove nothing.
        if !importer.is_well_scaled {
            return Turn::Unreliable;
        }
        let began = meter.begin();
        let claim = call::ask(problem, subproblem, seconds, meter);
        meter.end(NAME, began, usize::from(claim.is_final));
        meter.control.add(Count::Nodes, claim.nodes);
        let mut holds_up = true;
        if let Some(values) = &claim.solution {
            let point = importer.adopt(self.shared, values, subproblem, meter);
            let claimed = subproblem.criterion.score(problem.evaluate(&Solution::from_dense(values)));
            let reached =
                point.as_ref().map(|point| point.at).or(subproblem.cutoff).map(|at| subproblem.criterion.score(at));
            // If rounding spoilt its optimum, the true one may lie anywhere above it.
            holds_up = reached
                .is_some_and(|reached| reached <= claimed + CONTINUOUS_ERROR * claimed.abs() + 0.1 * INTEGRALITY);
            answer.found.extend(point);
        }
        match (claim.is_final && holds_up, claim.was_cut_short) {
            (true, _) => Turn::Settled,
            (false, true) => Turn::CutShort,
            (false, false) => Turn::Unreliable,
        }
    }
}

impl<'a> Solver<'a> for Hybrid<'a> {
    fn minimise(&mut self, subproblem: &Subproblem, meter: &mut Meter) -> Answer {
        let mut answer =
            Answer { found: Vec::new(), bound: subproblem.floor, end: End::Stopped, has_broken_ties: false };
        let (mut patience, mut seconds) = (self.patience, self.slice);
        loop {
            let began = Instant::now();
            if patience > 0 {
                let own =
                    self.native.minimise_until(&answer.rest_of(subproblem), meter.work.saturating_add(patience), meter);
                answer.found.extend(own.found);
                (answer.bound, answer.end, answer.has_broken_ties) = (own.bound, own.end, own.has_broken_ties);
            }
            if answer.end != End::Stopped || !meter.poll() {
                return answer;
            }
            let needed = seconds + OVERRUN_TURNS * began.elapsed().as_secs_f64();
            if !self.cbc_leads && meter.control.seconds_left().is_some_and(|left| left < needed) {
                patience = u64::MAX;
                continue;
            }
            match self.cbc_turn(&answer.rest_of(subproblem), seconds, &mut answer, meter) {
                // Cbc has no better solution to give, and the proof is the native engine's to find.
                Turn::Settled if !self.cbc_leads => (patience, self.slice) = (u64::MAX, seconds),
                Turn::Settled => {
                    meter.control.add(Count::Subproblems, u64::from(patience == 0));
                    meter.control.add(Count::CbcSubproblems, 1);
                    self.slice = seconds;
                    return Answer { bound: f64::INFINITY, end: End::Proved, has_broken_ties: false, ..answer };
                }
                Turn::CutShort
                    if answer.found.last().is_some_and(|best| subproblem.is_content(best.at, answer.bound)) =>
                {
                    return Answer { end: End::Content, ..answer };
                }
                Turn::CutShort => (patience, seconds) = (patience.saturating_mul(2), 2.0 * seconds),
                Turn::Unreliable => patience = u64::MAX,
            }
        }
    }

    fn native(&mut self) -> &mut Native<'a> {
        &mut self.native
    }
}

#[cfg(test)]
mod tests {
    use super::*;
    use crate::engine::{Control, Criterion, Prepared, Problem};
    use crate::format::{ReadOptions, parse_model};
    use crate::front::Cancel;
    use crate::model::Settings;

    #[test]
    fn cbc_settles_a_subproblem_only_as_the_chosen_engine() {
        let text =
            "min\n a: 3 x + 5 y + 4 z\n b: x - y\nst\n 4 x + 7 y + 5 z >= 23\n 3 x - 2 y + z <= 4\ngen\n x y z\nend";
        let model = parse_model(text.as_bytes(), &ReadOptions::default()).unwrap().model;
        let settings = Settings { statistics: true, ..Settings::default() };
        let solve = |engine| {
            let (shared, control) = (Shared::new(Problem::whole(&model)), Control::new(&settings, Cancel::new(), 1));
            let mut meter = Meter::new(&control, None);
            let prepared = Prepared::new(&shared, None, &mut meter);
            let mut hybrid =
                Hybrid { patience: 0, ..Hybrid::new(&shared, Native::new(&shared, &prepared, true), engine) };
            let answer = hybrid.minimise(&Subproblem::new(Criterion::only(0)), &mut meter);
            drop(meter);
            assert!(control.tallies().iter().any(|(part, tally)| *part == NAME && tally.successes > 0));
            assert_eq!((answer.end, answer.found.last().unwrap().at[0]), (End::Proved, 17.0));
            control.count(Count::CbcSubproblems)
        };
        assert_eq!([Engine::Auto, Engine::Cbc].map(solve), [0, 1]);
    }
}
