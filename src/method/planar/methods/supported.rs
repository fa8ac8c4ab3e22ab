//! The extreme supported outcomes, by dichotomic search over weighted sums (Aneja and Nair, 1979).

use crate::engine::{Criterion, End};
use crate::front::{OpenRegion, Span};
use crate::method::planar::anchor::flanks;
use crate::method::planar::state::PlanarState;
use crate::method::planar::strategy::{Left, Strategy};
use crate::method::planar::worker::Worker;

pub struct Supported;

impl Strategy for Supported {
    fn step(&self, region: &OpenRegion, worker: &mut Worker) -> Result<Left, End> {
        if region.floor.is_some() { Ok(Left::Open(*region)) } else { dichotomise(region, worker) }
    }

    fn priority(&self, region: &OpenRegion, _: u64, _: &PlanarState) -> f64 {
        region.size()
    }
}

/// Splits the region at the outcome furthest under the chord between its flanks. With none, the chord becomes its floor.
pub fn dichotomise(region: &OpenRegion, worker: &mut Worker) -> Result<Left, End> {
    let resolutions = worker.state.resolutions();
    let (known, assumed) = (flanks(region, worker.state), region.flanks(resolutions));
    let chord = Span { from: known[0].unwrap_or(assumed[0]), to: known[1].unwrap_or(assumed[1]) };
    let chord = if chord.normal().iter().all(|&weight| weight > 0.0) {
        chord
    } else {
        Span { from: assumed[0], to: assumed[1] }
    };
    let criterion = Criterion::sum(chord.normal(), resolutions);
    worker.state.run.announce(&criterion.weights());
    Ok(match worker.minimise(criterion, resolutions.better(region.worst), Some(chord.from))? {
        Some(point) => Left::Parts(region.around(point.at, resolutions).into()),
        None => Left::Open(OpenRegion { floor: Some(criterion.floor_through(chord.from, resolutions)), ..*region }),
    })
}
