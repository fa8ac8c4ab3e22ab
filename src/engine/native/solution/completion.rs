//! The continuous columns' best values, once the integer ones are given.
//!
//! This has an LP of its own, over the model's own rows without the integer columns: neither big coefficients on those nor
//! presolve's arithmetic can then blur it.

use super::continuous::ContinuousPart;
use super::presolved::PresolvedCompletions;
use crate::engine::control::Control;
use crate::engine::meter::Meter;
use crate::engine::native::presolve::PresolvedProblem;
use crate::engine::native::relaxation::{Distance, LpRelaxation, extremes};
use crate::engine::objective::{Criterion, Limits};
use crate::engine::reading::Place;
use crate::engine::shared::Shared;
use crate::engine::sync::lock;
use crate::engine::tolerance::WIDEST_TRUSTED_RATIO;
use crate::front::general::Vector;
use crate::front::{NO_LIMIT, Pair, Point, Solution};
use crate::lp::{Entry, Solved};

/// Keeps the simplex's tolerance well inside that of the check which its points must pass.
pub(super) const ZOOM: f64 = 64.0;

/// Why there is no point.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Rejection {
    Infeasible,
    Doubt,
    Stopped,
}

/// It serves every presolved problem that has the same continuous columns.
pub struct CompletionLp {
    part: ContinuousPart,
    lp: LpRelaxation,
    has_wide_costs: [bool; 2],
    presolved: PresolvedCompletions,
}

impl CompletionLp {
    pub fn new(shared: &Shared, problem: &PresolvedProblem, has_norm: bool, control: &Control) -> Self {
        let part = ContinuousPart::new(&shared.problem, &problem.continuous);
        let units = &shared.problem.reading.units;
        let mip = part.in_units(units, &problem.continuous);
        let distance = if has_norm { Distance::Norm } else { Distance::None };
        let mut lp = LpRelaxation::zoomed(&mip, &shared.problem.all_resolutions, distance, ZOOM);
        // From here on, the scales lead straight from the model's units to the LP's.
        lp.column_scale.iter_mut().zip(&problem.continuous).for_each(|(scale, &j)| *scale *= units.column(j));
        for (scale, row) in lp.row_scale[mip.objective_count()..].iter_mut().zip(&mip.rows) {
            *scale /= row.origin.map_or(1.0, |origin| units.row(origin));
        }
        let has_wide_costs = [0, 1].map(|k| {
            let (least, most) = extremes(mip.costs[k].iter().map(|cost| cost.abs()).filter(|&size| size > 0.0));
            most > WIDEST_TRUSTED_RATIO * least
        });
        Self { lp, part, has_wide_costs, presolved: PresolvedCompletions::new(&shared.problem, control) }
    }
}

pub struct Completion<'a> {
    pub(super) shared: &'a Shared<'a>,
    pub(super) problem: &'a PresolvedProblem,
    pub(super) part: &'a mut ContinuousPart,
    pub(super) lp: &'a mut LpRelaxation,
    has_wide_costs: [bool; 2],
    presolved: &'a mut PresolvedCompletions,
    /// The meter's work at which the simplex runs out of credit.
    until: u64,
    /// The integer and the fixed columns. None if they leave some continuous column no value.
    pub(super) given: Option<Solution>,
    /// Whether only feasibility is asked about, so that an infinite objective is no fault.
    pub may_be_unbounded: bool,
    /// Whether a heuristic has made the assignment, so that nothing rests on its rejection.
    pub is_guess: bool,
}

impl<'a> Completion<'a> {
    pub fn new(
        shared: &'a Shared<'a>,
        problem: &'a PresolvedProblem,
        CompletionLp { part, lp, has_wide_costs, presolved }: &'a mut CompletionLp,
    ) -> Self {
        Self {
            shared,
            problem,
            part,
            lp,
            has_wide_costs: *has_wide_costs,
            presolved,
            until: u64::MAX,
            given: None,
            may_be_unbounded: false,
            is_guess: false,
        }
    }

    /// The best point by `weights` within `limits`, by the simplex while it has credit, and then by a presolve.
    pub(super) fn by_either_way(
        &mut self,
        weights: &[f64],
        limits: &Limits,
        by_simplex: impl Fn(&mut Self, &mut Meter) -> Result<Point, Rejection>,
        meter: &mut Meter,
    ) -> Result<Point, Rejection> {
        let began = meter.work;
        if !self.presolved.has_taken_over() {
            self.until = began + self.presolved.credit;
            let result = by_simplex(self, meter);
            (self.until, self.presolved.credit) = (u64::MAX, self.presolved.credit.saturating_sub(meter.work - began));
            if !self.presolved.has_taken_over() || !matches!(result, Err(Rejection::Stopped)) {
                return result;
            }
        }
        let columns = (self.given.as_ref().ok_or(Rejection::Infeasible)?, &self.problem.continuous[..]);
        match self.presolved.minimise(&self.shared.problem, columns, weights, limits, meter) {
            Some(point) => Ok(point),
            None if !meter.poll() => Err(Rejection::Stopped),
            None if self.is_guess => Err(Rejection::Infeasible),
            // That way finds optima only, so the simplex has to say why there is none.
            None => by_simplex(self, meter),
        }
    }

    /// Sets the presolved problem's integer columns that are not zero.
    pub fn assign(&mut self, assignment: &[Entry]) {
        let model = &self.shared.problem;
        let given = self.problem.restore(assignment, model.model.columns.len());
        self.given = None;
        self.presolved.begin_assignment(model);
        // These are lazy rows, whose sides hold the last assignment.
        self.lp.remove_cuts(|_, _| true);
        let Some(bounds) = self.part.assign(model, &given) else { return };
        for (j, bounds) in bounds.into_iter().enumerate() {
            let [lower, upper] = bounds.map(|bound| bound / self.lp.column_scale[j]);
            if [lower, upper] != [self.lp.simplex.lower()[j], self.lp.simplex.upper()[j]] {
                self.lp.simplex.set_bounds(j, lower, upper);
            }
        }
        self.set_sides();
        self.lp.axes.set_offsets(model.all_scales().map(|scale| scale.evaluate(&given)));
        self.given = Some(given);
    }

    fn set_sides(&mut self) {
        for (index, [lower, upper]) in self.part.sides().enumerate() {
            let (variable, scale) = (self.lp.constraint(index), self.lp.row_scale[self.lp.first_constraint() + index]);
            self.lp.simplex.set_bounds(variable, lower * scale, upper * scale);
        }
    }

    /// Whether continuous columns have costs in both objectives, as the model states them.
    fn has_both_costs(&self) -> bool {
        (0..2).all(|k| self.part.mip.has_continuous_cost(k))
    }

    /// For an assignment whose objectives do not compete, the criterion that finds the best of both.
    pub fn ideal(&self) -> Criterion {
        match [0, 1].map(|k| self.part.mip.has_continuous_cost(k)) {
            [true, true] => Criterion::Sum { weights: [0, 1].map(|k| self.lp.axes[k].scale) },
            [_, second] => Criterion::only(usize::from(second)),
        }
    }

    /// For a presolved problem in which the integer columns give objective `k` this `value`: a point that is as good as any of
    /// that problem's. The model's own rows may offer a trade between the objectives that presolve has taken out.
    pub fn only_point(&mut self, k: usize, value: f64, meter: &mut Meter) -> Result<Point, Rejection> {
        let (point, resolution) = (self.best(&self.ideal(), NO_LIMIT, meter)?, self.shared.problem.resolutions.0[k]);
        if !self.has_both_costs() || (point.at[k] - value).abs() <= resolution.at(value) {
            return Ok(point);
        }
        let mut limit = NO_LIMIT;
        limit[k] = value + 0.2 * resolution.at(value);
        match self.best(&Criterion::only(1 - k), limit, meter) {
            // Then the difference was presolve's rounding.
            Err(Rejection::Infeasible) => Ok(point),
            Ok(other) if self.shared.problem.resolutions.meet(point.at, other.at) => Ok(point),
            result => result,
        }
    }

    pub fn best(&mut self, criterion: &Criterion, limit: Pair, meter: &mut Meter) -> Result<Point, Rejection> {
        let Criterion::Sum { weights } = *criterion else { return self.best_by_rows(criterion, limit, meter) };
        // Where costs lie far apart, as beside a penalty, the tolerance on an objective's row is far more than its resolution.
        if (0..2).any(|k| limit[k].is_finite() && (self.has_wide_costs[k] || self.presolved.has_taken_over())) {
            return self.best_on_chain(weights, limit, meter);
        }
        match self.by_either_way(
            &weights,
            &Limits::of(&limit),
            |own, meter| own.best_by_rows(criterion, limit, meter),
            meter,
        ) {
            Err(Rejection::Doubt) if limit != NO_LIMIT => self.best_on_chain(weights, limit, meter),
            // Tolerances have let in a vertex just beyond a limit. That says nothing of the edge which leads up to it.
            Ok(point) if !self.shared.problem.resolutions.meet(point.at, limit) => {
                self.shared.record(&point);
                self.best_on_chain(weights, limit, meter)
            }
            result => result,
        }
    }

    /// With the limits on the LP's objective rows.
    fn best_by_rows(&mut self, criterion: &Criterion, limit: Pair, meter: &mut Meter) -> Result<Point, Rejection> {
        self.lp.aim(criterion);
        self.solve_giving_way(&Limits::of(&limit), meter)
    }

    /// The rows may fail by less than their tolerance. A limit gets no such help.
    pub(super) fn solve_giving_way(&mut self, limits: &Limits, meter: &mut Meter) -> Result<Point, Rejection> {
        if self.given.is_none() {
            return Err(Rejection::Infeasible);
        }
        let mut result = self.solve_within(limits, meter);
        let fails = |result: &Result<Point, Rejection>| *result == Err(Rejection::Infeasible);
        if fails(&result) && (*limits == Limits::NONE || fails(&self.solve_within(&Limits::NONE, meter))) {
            self.give_way(meter)?;
            result = self.solve_within(limits, meter);
        }
        result
    }

    pub(super) fn solve_within(&mut self, limits: &Limits, meter: &mut Meter) -> Result<Point, Rejection> {
        self.lp.set_limits(limits);
        let mut result = self.solve(self.may_be_unbounded, meter);
        if result == Err(Rejection::Doubt) {
            self.lp.simplex.forget_basis();
            result = self.solve(self.may_be_unbounded, meter);
        }
        result
    }

    fn solve(&mut self, may_drop_costs: bool, meter: &mut Meter) -> Result<Point, Rejection> {
        let point = loop {
            meter.work += self.lp.simplex.iteration_work() as u64;
            match self.lp.simplex.solve(f64::INFINITY, &mut meter.until(self.until)) {
                Solved::Optimal => {}
                Solved::Excluded => return Err(Rejection::Infeasible),
                Solved::Stopped => return Err(Rejection::Stopped),
                // The model is then unbounded, and any solution proves it.
                Solved::Unbounded if may_drop_costs => {
                    self.lp.set_costs(&Vector::splat(self.lp.axes.count(), 0.0));
                    return self.solve(false, meter);
                }
                Solved::Doubt | Solved::Unbounded => return Err(self.doubt(self.trouble())),
            }
            let shared = self.shared;
            match shared.problem.asking(meter, |_| self.cleanest_point()).ok_or(Rejection::Stopped)? {
                Ok(point) => break point,
                Err(_) if self.add_lazy_rows(&mut meter.work)? => {}
                Err(place) => return Err(self.doubt(place)),
            }
        };
        meter.work += self.shared.problem.check_work(&point.solution) + 40 * self.lp.simplex.width() as u64;
        if self.lp.simplex.trouble().is_some() && !may_drop_costs {
            // It is a solution, though perhaps not the best.
            self.shared.record(&point);
            return Err(self.doubt(self.trouble()));
        }
        Ok(point)
    }

    /// The row or column of the model at which the simplex ran out of precision.
    fn trouble(&self) -> Option<Place> {
        let variable = self.lp.simplex.trouble()?;
        match variable.checked_sub(self.lp.constraint(0)) {
            Some(row) => self.part.mip.rows.get(row)?.origin.map(Place::Row),
            None => self.problem.continuous.get(variable).copied().map(Place::Column),
        }
    }

    pub(super) fn doubt(&self, place: Option<Place>) -> Rejection {
        let mut last = lock(&self.shared.imprecise);
        *last = place.or(*last);
        Rejection::Doubt
    }
}
