//! Splitting and merging the runs of any model. `method` does the work, on the model's linear form.

use std::borrow::Cow;

use crate::front::{Front, Region};
use crate::method;
use crate::model::{Error, Model, Settings};
use crate::reformulation::Reformulation;

fn reformulate(model: &Model) -> Result<Reformulation, Error> {
    Ok(Reformulation::new(model, &|relaxation| method::solve(relaxation, &Settings::default()))?)
}

/// Cuts what is open in `front` into about `shares` independent jobs, each a small front and a region. Solve each with
/// [`Run::resume`](crate::Run::resume) and [`Run::within`](crate::Run::within), anywhere, and [`merge`] the results into
/// `front`. To cut up again a job that ran out of time, pass its region as `within`.
pub fn split(
    model: &Model,
    front: &Front,
    within: Option<&Region>,
    shares: usize,
) -> Result<Vec<(Front, Region)>, Error> {
    if model.is_linear() {
        return method::split(model, front, within, shares);
    }
    let form = reformulate(model)?;
    let jobs = method::split(&form.linear, &form.lift_front(front), within, shares)?;
    Ok(jobs.into_iter().map(|(front, region)| (form.project_front(front), region)).collect())
}

/// Joins fronts of one model: a region is closed if any of them closed it. Order and repeats do not matter.
pub fn merge(model: &Model, fronts: &[&Front]) -> Result<Front, Error> {
    if model.is_linear() {
        return method::merge(model, fronts);
    }
    let form = reformulate(model)?;
    let lifted: Vec<_> = fronts.iter().map(|front| form.lift_front(front)).collect();
    Ok(form.project_front(method::merge(&form.linear, &Vec::from_iter(&lifted))?))
}

/// What a checkpoint should hold, after a run that may have `resumed` a fuller front. Exported for the program alone.
pub fn worth_saving<'a>(model: &Model, front: &'a Front, resumed: Option<&Front>) -> Cow<'a, Front> {
    if model.is_linear() {
        return method::worth_saving(model, front, resumed);
    }
    // Most checkpoints hold all that they resumed, and can spare themselves the linear form.
    let size = |front: &Front| front.outcomes.len() + front.segments.len();
    let fuller = resumed.filter(|earlier| !earlier.status.stopped_early() || size(earlier) > size(front));
    let Some((earlier, Ok(form))) = fuller.map(|earlier| (earlier, reformulate(model))) else {
        return Cow::Borrowed(front);
    };
    match method::worth_saving(&form.linear, &form.lift_front(front), Some(&form.lift_front(earlier))) {
        Cow::Owned(merged) => Cow::Owned(form.project_front(merged)),
        Cow::Borrowed(_) => Cow::Borrowed(front),
    }
}
