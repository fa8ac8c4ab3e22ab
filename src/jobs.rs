//! Splitting and merging the runs of any model. `method` does the work, on the model's linear form.

use std::borrow::Cow;

use crate::front::{Front, Region, Status};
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
    front.scope.require_written_rows("a cluster")?;
    let model = &*front.scope.limited(model)?;
    let mut jobs = if model.is_linear() {
        method::split(model, front, within, shares)?
    } else {
        let form = reformulate(model)?;
        let jobs = method::split(&form.linear, &form.lift_front(front), within, shares)?;
        jobs.into_iter().map(|(front, region)| (form.project_front(front), region)).collect()
    };
    jobs.iter_mut().for_each(|job| job.0.scope = front.scope.clone());
    Ok(jobs)
}

/// Joins fronts of one model: a region is closed if any of them closed it. Order and repeats do not matter.
pub fn merge(model: &Model, fronts: &[&Front]) -> Result<Front, Error> {
    let scope = fronts.first().map(|front| front.scope.clone()).unwrap_or_default();
    if fronts.iter().any(|front| front.scope != scope) {
        return Err(Error::Mismatch("the fronts differ in their limits, or only some have lazy rows".into()));
    }
    let model = &*scope.limited(model)?;
    let merged = if model.is_linear() {
        method::merge(model, fronts)?
    } else {
        let form = reformulate(model)?;
        let lifted: Vec<_> = fronts.iter().map(|front| form.lift_front(front)).collect();
        form.project_front(method::merge(&form.linear, &Vec::from_iter(&lifted))?)
    };
    Ok(merged.of(scope))
}

/// What a checkpoint should hold, after a run that may have `resumed` a fuller front: then the two are merged. Exported for the
/// program alone.
pub fn worth_saving<'a>(model: &Model, front: &'a Front, resumed: Option<&Front>) -> Cow<'a, Front> {
    // Such a run has added nothing, and a merge would check all that it had no time for.
    if let Some(earlier) = resumed.filter(|_| front.is_unchecked) {
        return Cow::Owned(earlier.clone());
    }
    let size = |front: &Front| front.outcomes.len() + front.segments.len();
    let holds_more = |earlier: &&Front| earlier.status == Status::Complete || size(earlier) > size(front);
    // After a callback's failure, what the earlier front holds may be what it contradicts.
    let fuller =
        resumed.filter(holds_more).filter(|_| !matches!(front.status, Status::Complete | Status::CallbackFailed));
    fuller.and_then(|earlier| merge(model, &[earlier, front]).ok()).map_or(Cow::Borrowed(front), Cow::Owned)
}
