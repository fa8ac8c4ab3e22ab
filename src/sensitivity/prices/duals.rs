//! The duals of one plan: of the LP that is left once its discrete choices are fixed, and in which every objective but the
//! first is a constraint.

use super::side::Side;
use crate::engine::{Control, LinearProgram, LinearSolver, Meter, Problem, Shared, fractionality};
use crate::front::{Cancel, Solution, WarmStart};
use crate::lp::typical_size;
use crate::model::{Error, Model, Objective, Settings};

/// At a corner of the front the duals are not unique, so the limits on the other objectives move to one side, by this
/// share of their size. A smaller step would be lost in the LP's tolerances.
const STEP: f64 = 1e-6;
/// A value this near to a whole number, or to 0, counts as that.
const DUST: f64 = 1e-6;

/// The prices at one plan, in units of the first objective.
#[derive(Clone, Debug, PartialEq)]
#[non_exhaustive]
pub struct Duals {
    /// For each row, by how much the first objective rises for each unit that the row's bounds rise, while the other
    /// objectives keep their values. Where the LP is degenerate, this is one of several valid sets.
    pub rows: Vec<f64>,
    /// For each objective, by how much the first gets worse for each unit that this one gets better. The first's own is 1.
    pub rates: Vec<f64>,
    /// By how much the plan's first objective is worse than these duals allow. It is next to 0 if they are the plan's own.
    /// Otherwise the plan is not the best for its discrete choices, and they are the duals of a better one.
    pub excess: f64,
}

/// The duals of the plan `solution`, with its integer columns fixed. Members of sets and semi-continuous columns that are
/// 0 stay 0. It solves one LP, under the time limit and the memory limit of `settings`. Lazy rows are not in it.
///
/// None if that LP has no solution. On the tighter side, that is so at the end of the front and at an isolated point,
/// where only other integer values can improve the other objectives.
pub fn duals(
    model: &Model,
    solution: &Solution,
    side: Side,
    settings: &Settings,
    cancel: &Cancel,
) -> Result<Option<Duals>, Error> {
    let Some((first, others)) = model.objectives.split_first() else {
        return Err(Error::Model("a model with no objective has no duals".into()));
    };
    let mut lp = with_choices_fixed(model, solution)?;
    let steps = Vec::from_iter(others.iter().map(|objective| side.sign() * STEP * size(objective, solution)));
    for (objective, step) in others.iter().zip(&steps) {
        let costs = objective.costs.iter().map(|cost| objective.sense.sign() * cost);
        let entries = Vec::from_iter(costs.enumerate().filter(|entry| entry.1 != 0.0));
        lp.add_row("", f64::NEG_INFINITY, minimised(objective, solution) + step, &entries)?;
    }
    let Some((best, mut rows)) = solve(&lp, settings, cancel)? else { return Ok(None) };
    // The LP's tolerance may have let the plan itself pass for a tighter one.
    let falls_short = |(objective, step): (&Objective, &f64)| {
        *step < 0.0 && minimised(objective, &best) > minimised(objective, solution) + step / 2.0
    };
    if others.iter().zip(&steps).any(falls_short) {
        return Ok(None);
    }
    let limits = rows.split_off(model.rows.len());
    let rates = Vec::from_iter(limits.iter().map(|dual| (-first.sense.sign() * dual).max(0.0) + 0.0));
    let allowed = minimised(first, &best) + rates.iter().zip(&steps).map(|(rate, step)| rate * step).sum::<f64>();
    let excess = (minimised(first, solution) - allowed).max(0.0);
    Ok(Some(Duals { rows, rates: [vec![1.0], rates].concat(), excess }))
}

/// Without the constant.
fn minimised(objective: &Objective, solution: &Solution) -> f64 {
    objective.sense.sign() * solution.nonzeros().map(|(column, value)| objective.costs[column] * value).sum::<f64>()
}

/// The size of an objective's terms. Where they are all 0, as emissions may be, it is that of a typical one.
fn size(objective: &Objective, solution: &Solution) -> f64 {
    let terms: f64 = solution.nonzeros().map(|(column, value)| (objective.costs[column] * value).abs()).sum();
    let typical =
        [typical_size(objective.costs.iter().copied()), typical_size(solution.nonzeros().map(|entry| entry.1))];
    terms.max(typical.iter().map(|size| size.unwrap_or(1.0)).product())
}

fn with_choices_fixed(model: &Model, solution: &Solution) -> Result<Model, Error> {
    let count = model.columns.len();
    if let Some((column, value)) = solution.nonzeros().find(|entry| entry.0 >= count || !entry.1.is_finite()) {
        return Err(Error::Model(format!(
            "the plan gives {value} to column {column}, and the model has {count} columns"
        )));
    }
    let (mut lp, values) = (model.clone(), solution.to_dense(count));
    let mut may_be_off = Vec::from_iter(model.columns.iter().map(|column| column.semi_continuous));
    lp.sets.drain(..).flat_map(|set| set.members).for_each(|member| may_be_off[member.0] = true);
    for (j, (column, &value)) in lp.columns.iter_mut().zip(&values).enumerate() {
        let [lower, upper] = column.range();
        if column.integer && (fractionality(value) > DUST || value < lower - DUST || value > upper + DUST) {
            return Err(Error::Model(format!("the plan has {value} for the integer {}", model.column_called(j))));
        } else if column.integer || (may_be_off[j] && value.abs() <= DUST) {
            (column.lower, column.upper) = (value.round(), value.round());
        }
        (column.integer, column.semi_continuous) = (false, false);
    }
    for row in &mut lp.rows {
        if row.indicator.take().is_some_and(|indicator| (values[indicator.column] > 0.5) != indicator.value) {
            (row.lower, row.upper) = (f64::NEG_INFINITY, f64::INFINITY);
        }
    }
    lp.objectives.truncate(1);
    Ok(lp)
}

/// An optimum and its duals, in the model's own sign.
fn solve(lp: &Model, limits: &Settings, cancel: &Cancel) -> Result<Option<(Solution, Vec<f64>)>, Error> {
    let settings = Settings { time_limit: limits.time_limit, memory_limit: limits.memory_limit, ..Settings::default() };
    let control = Control::new(&settings, cancel.clone(), 1);
    let (mut meter, shared) = (Meter::new(&control, None), Shared::new(Problem::new(lp, [Some(0), None])));
    let solved = LinearProgram::with_duals(&shared, &settings, &WarmStart::default(), &mut meter).and_then(|program| {
        let mut solver = LinearSolver::new(&shared, &program);
        let best = solver.minimise(&[1.0, 0.0], &mut meter).ok()?.point.solution;
        let (duals, unit) = (solver.row_duals(&[1.0, 0.0], &mut meter)?, shared.problem.scales[0].unit());
        Some((best, Vec::from_iter(duals.iter().map(|dual| unit * dual + 0.0))))
    });
    match control.stopped() {
        Some(status) if solved.is_none() => {
            Err(Error::Setting(format!("the LP for the duals was stopped: {}", status.name().replace('_', " "))))
        }
        _ => Ok(solved),
    }
}
