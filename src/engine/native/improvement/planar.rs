//! Where large neighbourhood search looks, and what it counts as a gain, with two objectives.

use super::aim::{Aim, Survey, Target};
use super::hypervolume;
use super::improver::{Arm, Improver, Method};
use crate::engine::answer::End;
use crate::engine::meter::Meter;
use crate::engine::objective::{Limits, Subproblem};
use crate::front::OpenRegion;

/// Among segments, a search that wanted every gain would list a new chain for the slightest one.
const SEGMENT_MARGIN: f64 = 5e-4;
/// A relaxation cannot tell a smaller relative gain from a tie, so a tree would go down to single assignments.
const LEAST_MARGIN: f64 = 1e-8;

impl Improver<'_> {
    /// One search, beside these regions. Returns the share by which the archive's hypervolume grew.
    pub fn step_in_plane(&mut self, regions: &[OpenRegion], meter: &mut Meter) -> f64 {
        let (archive, start) = (self.shared.planar(), meter.work);
        let before = archive.spans();
        meter.work += 10_000 + 200 * before.len() as u64;
        let survey = Survey::new(&before, regions, self.shared.problem.resolutions);
        let search = |improver: &mut Self, arm, meter: &mut Meter| improver.search_in_plane(arm, &survey, meter);
        let gain =
            self.step(start, |aim| survey.allows(aim), search, || hypervolume::gain(&before, &archive.spans()), meter);
        if gain > 0.0 {
            archive.announce();
        }
        gain
    }

    fn search_in_plane(&mut self, arm: usize, survey: &Survey, meter: &mut Meter) {
        let Arm { method, aim, .. } = self.arms[arm];
        let (index, target) = survey.choose(aim, &mut self.random);
        let other = self.random.usize(index.saturating_sub(3)..survey.spans.len().min(index + 4));
        let [Some(centre), Some(other)] = [index, other].map(|index| self.values_at(survey.spans[index].from[0]))
        else {
            return;
        };
        meter.work += 10 * centre.len() as u64;
        let (problem, solutions) = (&self.shared.problem, [&centre[..], &other]);
        let gap = if problem.may_have_segments() { SEGMENT_MARGIN } else { LEAST_MARGIN };
        let margin = problem.planar_margin(gap);
        self.weights = survey.slope(index, 2);
        match (method, target) {
            (Method::SubMip(_), Target::Best(best)) => {
                let best = Subproblem { gap: LEAST_MARGIN, prunes_by_gap: true, ..best };
                self.solve_sub_mip(arm, solutions, &Limits::of(&best.limit), meter, |native, allowance, meter| {
                    let answer = native.minimise_until(&best, allowance, meter);
                    let is_finished = matches!(answer.end, End::Proved | End::Content) && meter.work < allowance;
                    meter.deadline = u64::MAX;
                    native.sketch_chain(&answer, best.criterion.weights(), meter);
                    is_finished
                })
            }
            (Method::SubMip(_), Target::Region(region)) => {
                self.solve_sub_mip(arm, solutions, &Limits::NONE, meter, |native, allowance, meter| {
                    native.sweep_until(&region, margin, allowance, meter).1.level == f64::INFINITY
                        && meter.work < allowance
                })
            }
            (Method::Jump, _) => self.descend(centre, index, aim, survey, meter),
            (Method::Shift, _) => self.shift(centre, meter),
        }
    }

    /// Of the archive's solution at this value of the first objective, or the next one if another thread has beaten it.
    fn values_at(&self, first: f64) -> Option<Vec<f64>> {
        let point = self.shared.archive().before(first.next_up()).next()?.first();
        Some(self.neighbourhoods.values(&point.solution))
    }

    /// Jumps to one better outcome after another, in one objective, while the other keeps to a limit.
    fn descend(&mut self, mut values: Vec<f64>, index: usize, aim: Aim, survey: &Survey, meter: &mut Meter) {
        let (last, until) = (survey.spans.len() - 1, meter.work + 2 * self.budget.work());
        let k = if aim == Aim::Extend && last > 0 { usize::from(index == last) } else { self.random.usize(..2) };
        let mut limit = survey.spans[index].from;
        let beside = if k == 0 { index.checked_sub(1) } else { Some(index + 1) }.and_then(|at| survey.spans.get(at));
        if aim != Aim::Advance {
            limit[1 - k] = beside.map_or(f64::INFINITY, |span| survey.resolutions.better(span.from)[1 - k]);
        }
        let mip = &self.neighbourhoods.problem.mip;
        loop {
            let value = mip.offset[k] + mip.costs[k].iter().zip(&values).map(|(cost, value)| cost * value).sum::<f64>();
            limit[k] = survey.resolutions.0[k].better(value.min(limit[k])).min(value - 1e-4 * value.abs());
            if !self.jump(&values, &Limits::of(&limit), until, meter) {
                return;
            }
            values.clone_from(&self.local_search.values);
        }
    }
}
