//! Decides whether a model with SOS, indicator rows or semi-continuous columns is feasible, by branching on their
//! disjunctions. This needs no big-M, so it also works once a model's bounds have been removed.

use crate::front::Solution;
use crate::model::Model;

/// A value this small counts as zero, and a row that is violated by this little as satisfied.
const TOLERANCE: f64 = 1e-9;

fn with_zeros(model: &Model, columns: &[(usize, f64)]) -> Option<Model> {
    let mut case = model.clone();
    columns.iter().try_for_each(|member| case.add_row("", 0.0, 0.0, &[(member.0, 1.0)]).map(drop)).ok()?;
    Some(case)
}

/// Two models that together have all solutions of `model`, but not `plan`, a solution of its relaxation. None if `plan` is
/// feasible in `model` itself.
pub fn split(model: &Model, plan: &Solution) -> Option<[Model; 2]> {
    split_indicator(model, plan).or_else(|| split_column(model, plan)).or_else(|| split_set(model, plan))
}

fn split_indicator(model: &Model, plan: &Solution) -> Option<[Model; 2]> {
    model.rows.iter().zip(model.entries_by_row()).enumerate().find_map(|(index, (row, terms))| {
        let given = row.indicator.filter(|given| plan.value(given.column) == f64::from(given.value))?;
        let sum: f64 = terms.iter().map(|&(column, value)| value * plan.value(column)).sum();
        (sum < row.lower - TOLERANCE || sum > row.upper + TOLERANCE).then(|| {
            let [mut on, mut off] = [model.clone(), model.clone()];
            on.rows[index].indicator = None;
            let (column, other) = (&mut off.columns[given.column], f64::from(!given.value));
            let [lower, upper] = column.range();
            (column.lower, column.upper, column.semi_continuous) = (lower.max(other), upper.min(other), false);
            [on, off]
        })
    })
}

fn split_column(model: &Model, plan: &Solution) -> Option<[Model; 2]> {
    let index = model.columns.iter().enumerate().position(|(index, column)| {
        let value = plan.value(index);
        column.semi_continuous
            && value.abs() > TOLERANCE
            && !(column.lower - TOLERANCE..=column.upper + TOLERANCE).contains(&value)
    })?;
    let mut on = model.clone();
    on.columns[index].semi_continuous = false;
    Some([on, with_zeros(model, &[(index, 0.0)])?])
}

fn split_set(model: &Model, plan: &Solution) -> Option<[Model; 2]> {
    let is_used = |member: &(usize, f64)| plan.value(member.0).abs() > TOLERANCE;
    model.sets.iter().find_map(|set| {
        let first = set.members.iter().position(is_used)?;
        let beyond = set.members.get(first + set.kind.width()..).filter(|beyond| beyond.iter().any(is_used))?;
        Some([with_zeros(model, &set.members[first..=first])?, with_zeros(model, beyond)?])
    })
}
