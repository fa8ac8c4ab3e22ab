//! Where large neighbourhood search looks, and what it counts as a gain, with three objectives or more.

use super::aim::Aim;
use super::improver::{Arm, Improver, Method};
use crate::engine::answer::End;
use crate::engine::meter::Meter;
use crate::engine::objective::{BoxQuery, Limits, Wanted};
use crate::front::general::{ManyArchive, ManyPoint, Vector};

/// An outcome is drawn as the loneliest of this many.
const DRAWS: usize = 4;

/// Gives a query for the open boxes beside an outcome, under these weights.
type BoxesNear<'f, 'a> = &'f dyn Fn(&Vector, Vector) -> BoxQuery<'a>;

/// The outcomes nearest to `at`, which is among them if it is in the archive.
fn nearest(archive: &ManyArchive, count: usize, at: &[f64], ranges: &Vector) -> Vec<(f64, ManyPoint)> {
    archive.least(count, |ideal, nadir| {
        let distances = (0..at.len()).map(|k| (ideal[k] - at[k]).max(at[k] - nadir[k]).max(0.0) / ranges[k]);
        distances.map(|distance| distance * distance).sum()
    })
}

impl<'a> Improver<'a> {
    /// One search.
    pub fn step_in_boxes(&mut self, boxes_near: BoxesNear<'_, 'a>, meter: &mut Meter) {
        let (archive, ones) = (self.shared.general(), Vector::splat(self.shared.problem.objective_count(), 1.0));
        let (version, extent) = (archive.version(), archive.lock().extent());
        let range = |worst: f64, best: f64| (worst - best).max(0.02 * best.abs()).max(f64::from(worst == 0.0));
        let ranges = extent.map_or(ones, |[best, worst]| worst.zip(&best, range));
        // The gain is how far the new outcomes are from their neighbours. One that has replaced others has room around it.
        let gain = || {
            let archive = archive.lock();
            let room = |at: &[f64]| nearest(&archive, 2, at, &ranges).get(1).map_or(1.0, |next| next.0);
            archive.since(version).map(room).sum()
        };
        let search =
            |improver: &mut Self, arm, meter: &mut Meter| improver.search_in_boxes(arm, &ranges, boxes_near, meter);
        self.step(meter.work, |_| extent.is_some(), search, gain, meter);
    }

    /// The solution to start from, a neighbour of it, and what to look for.
    fn choose(
        &mut self,
        aim: Aim,
        ranges: &Vector,
        boxes_near: BoxesNear<'_, 'a>,
    ) -> Option<([ManyPoint; 2], BoxQuery<'a>)> {
        let (archive, random) = (self.shared.general().lock(), &mut self.random);
        let ([best, _], power) = (archive.extent()?, if aim == Aim::Advance { 1 + random.i32(0..3) } else { 0 });
        let weights = Vector::from_fn(ranges.len(), |k| (0.01 - random.f64().ln()).powi(power).min(1e3) / ranges[k]);
        let mut draw = || {
            let at = Vector::from_fn(best.len(), |k| best[k] + random.f64() * ranges[k]);
            let at = nearest(&archive, 1, &at, ranges).pop()?.1.at;
            Some(nearest(&archive, 4, &at, ranges))
        };
        let near = match aim {
            Aim::Advance => {
                nearest(&archive, 4, &archive.best(1, &weights, &Vector::infinite(ranges.len())).pop()?.at, ranges)
            }
            _ => (0..DRAWS).filter_map(|_| draw()).max_by(|a, b| a[a.len() - 1].0.total_cmp(&b[b.len() - 1].0))?,
        };
        drop(archive);
        let (centre, (distance, other)) = (near[0].1.clone(), near[random.usize(1..4).min(near.len() - 1)].clone());
        let (k, reach) = (random.usize(..ranges.len()), distance.sqrt().max(0.01) * random.f64());
        let query = match aim {
            Aim::Advance => self.shared.query(weights, Vector::infinite(ranges.len()), Wanted::Best),
            // It must beat the solution in one objective, and keep near it in the others.
            Aim::Extend => {
                let side = self.shared.problem.all_resolutions[k].better(centre.at[k] - 0.5 * reach * ranges[k]);
                let limit = centre.at.zip(ranges, |at, range| at + reach * range).with(k, side);
                self.shared.query(weights, limit, Wanted::Best)
            }
            Aim::Fill => boxes_near(&centre.at, weights),
        };
        Some(([centre, other], query)).filter(|chosen| !chosen.1.corners.is_empty())
    }

    fn search_in_boxes(&mut self, arm: usize, ranges: &Vector, boxes_near: BoxesNear<'_, 'a>, meter: &mut Meter) {
        let Arm { method, aim, .. } = self.arms[arm];
        meter.work += 100_000;
        let Some(([start, other], query)) = self.choose(aim, ranges, boxes_near) else { return };
        let [centre, other] = [&start, &other].map(|point| self.neighbourhoods.values(&point.solution));
        match method {
            Method::SubMip(_) => {
                self.solve_sub_mip(arm, [&centre, &other], &Limits::NONE, meter, |native, allowance, meter| {
                    native.search_boxes(&query, allowance, meter).0 == Some(End::Proved) && meter.work < allowance
                })
            }
            Method::Jump => {
                let (k, better) = (self.random.usize(..ranges.len()), query.margin.better(&start.at));
                let corner = match aim {
                    Aim::Advance => start.at.with(k, better[k]),
                    Aim::Extend | Aim::Fill => query.corners[self.random.usize(..query.corners.len())],
                };
                self.jump(&centre, &Limits::of(&corner), meter.work + self.budget.work(), meter);
            }
            Method::Shift => self.shift(centre, meter),
        }
    }
}
