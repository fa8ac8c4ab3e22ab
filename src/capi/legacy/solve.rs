//! The three solves, and the cutoff and starting point that feed them.

use super::Legacy;
use super::commentary::Commentary;
use super::console::print;
use super::report;
use crate::capi::fault::{Kind, Result};
use crate::capi::session::{Outset, Point, Session, Stage, solution_from};
use crate::model::{Method, effective_bound};

/// How far a starting point may violate bounds, rows and integrality.
const FEASIBILITY_TOLERANCE: f64 = 1e-6;
/// Up to this `prep_level`, SYMPHONY solves the caller's own model and not a copy, and leaves its G rows turned into L rows.
/// Clients such as MibS go on to give right-hand sides for the rows as they then are.
const HIGHEST_REWRITING_LEVEL: f64 = 2.0;

#[derive(Clone, Copy, PartialEq)]
pub enum Goal {
    Optimum,
    OptimumFromWarmStart,
    Front,
}

impl Legacy {
    /// Solves and prints. How it ended is the session's stage.
    pub fn solve_and_report(&mut self, session: &mut Session, goal: Goal) -> Result<()> {
        if session.columns() + session.rows() == 0 {
            self.say(-1, "No problem is loaded.");
            session.stage = Stage::Fresh;
            return Ok(());
        }
        if self.parameters.given("prep_level").is_some_and(|level| level <= HIGHEST_REWRITING_LEVEL) {
            session.negate_greater_rows()?;
        }
        self.write_requested_files(session);
        let result = match goal {
            Goal::Front if session.model().objectives().len() > 1 => self.solve_front(session),
            Goal::Front => {
                print("Second objective function is not set.\nSwitching to standard branch and bound.\n\n");
                self.solve_single(session, Outset::Cold)
            }
            Goal::Optimum => self.solve_single(session, Outset::Cold),
            Goal::OptimumFromWarmStart => self.solve_single(session, Outset::Warm),
        };
        self.parameters.unset("upper_bound");
        self.nodes = session.front().ok().map(|front| front.statistics.nodes);
        result.inspect_err(|fault| self.say(-1, &format!("Error: {}", fault.message)))
    }

    fn solve_single(&mut self, session: &mut Session, outset: Outset) -> Result<()> {
        let parameters = &self.parameters;
        let settings = parameters.single_settings(&session.settings, session.first_objective().sense);
        let keeps_search = parameters.is_on("keep_warm_start") || matches!(outset, Outset::Warm);
        self.say(-1, "\nSolving...\n");
        session.mark_failed();
        session.with_offset(parameters.offset(), |session| {
            session.solve_in_slices(&settings, outset, keeps_search)?;
            if parameters.is_on("sensitivity_analysis") { session.grow_tree(&settings) } else { Ok(()) }
        })?;
        if parameters.verbosity() >= -1 {
            print(&report::single(session.model(), session.front()?, parameters.verbosity()));
        }
        Ok(())
    }

    fn solve_front(&mut self, session: &mut Session) -> Result<()> {
        let (parameters, count) = (&self.parameters, session.model().objectives().len());
        let settings = parameters.front_settings(&session.settings);
        let mut commentary = Commentary::new(session.model(), parameters.verbosity());
        session.mark_failed();
        if count > 2 {
            return Err(Kind::Unsupported.because(format!(
                "SYMPHONY's interface finds the front of two objectives, and the model has {count}: use the program \
                 counterpoint, or Cpt_multiCriteriaBranchAndBound"
            )));
        }
        session.with_offset(parameters.offset(), |session| {
            session.solve(&settings, Outset::Warm, Some(&mut commentary))
        })?;
        commentary.conclude(session.front()?, settings.method == Method::Supported);
        Ok(())
    }

    /// The best of the last solve's solutions, as many as `max_sp_size` allows, best last.
    pub fn pool<'a>(&self, session: &'a Session) -> Result<&'a [Point]> {
        let most = self.parameters.int("max_sp_size")? as usize;
        Ok(&session.pool[session.pool.len().saturating_sub(most)..])
    }

    /// The value to beat in the next solve, in minimisation sign: the cutoff, or the caller's starting point.
    pub fn primal_bound(&self, session: &Session) -> Option<f64> {
        let (sign, offset) = (session.first_objective().sense.sign(), self.parameters.offset());
        let offered = session.hint.as_ref().map(|hint| sign * (session.point(hint).value + offset));
        offered.into_iter().chain(self.parameters.cutoff()).reduce(f64::min)
    }

    /// Takes a cutoff in the caller's sign, if it is tighter than the pending one.
    pub fn tighten_cutoff(&mut self, session: &Session, bound: f64) -> Result<()> {
        let bound = session.first_objective().sense.sign() * bound;
        if self.parameters.cutoff().is_some_and(|cutoff| cutoff <= bound) {
            return Ok(());
        }
        self.parameters.set("upper_bound", &bound.to_string())
    }
}

/// Makes `values` the solution and the next solve's starting point, if they are feasible.
pub fn offer_solution(session: &mut Session, values: &[f64]) -> Result<()> {
    let solution = solution_from(values)?;
    let within = |value: f64, lower: f64, upper: f64| {
        value >= effective_bound(lower) - FEASIBILITY_TOLERANCE
            && value <= effective_bound(upper) + FEASIBILITY_TOLERANCE
    };
    let model = session.model();
    let columns_hold = model.columns().iter().zip(values).all(|(column, &value)| {
        let is_allowed =
            within(value, column.lower, column.upper) || (column.semi_continuous && within(value, 0.0, 0.0));
        is_allowed && (!column.integer || within(value, value.round(), value.round()))
    });
    let activities = session.row_activity(&solution);
    let rows_hold = model.rows().iter().zip(activities).all(|(row, sum)| {
        let is_off = row.indicator.is_some_and(|given| values[given.column].round() != f64::from(given.value));
        is_off || within(sum, row.lower, row.upper)
    });
    let sets_hold = model.sets().iter().all(|set| set.clash(|column| !within(values[column], 0.0, 0.0)).is_none());
    if !(columns_hold && rows_hold && sets_hold) {
        // OsiSym falls back on its own copy of the point only while the library has no solution to give.
        session.incumbent = None;
        return Err(Kind::Argument.because("the solution is not feasible"));
    }
    let (point, sign) = (session.point(&solution), session.first_objective().sense.sign());
    if session.hint.as_ref().is_none_or(|old| sign * point.value <= sign * session.point(old).value) {
        session.hint = Some(solution);
    }
    session.incumbent = Some(point);
    Ok(())
}
