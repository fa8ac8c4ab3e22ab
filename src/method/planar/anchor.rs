//! Finds a flank for a region that lacks one: a known outcome at its upper left or lower right. For the whole plane,
//! the flanks are the two lexicographic optima.

use super::state::PlanarState;
use super::worker::Worker;
use crate::engine::End;
use crate::front::{OpenRegion, Pair, Span};

/// The known outcomes that set a region's upper side and its right side.
pub fn flanks(region: &OpenRegion, state: &PlanarState) -> [Option<Pair>; 2] {
    let (resolutions, archive) = (state.resolutions(), state.archive());
    let near = |k: usize, a: f64, b: f64| resolutions.0[k].meets(a, b) && resolutions.0[k].meets(b, a);
    // A side may also cross a segment that was found later.
    let left = archive.before(region.best[0]).next().map(|piece| piece.span).filter(|span| {
        resolutions.0[1].meets(span.to[1], region.worst[1]) && resolutions.0[1].meets(region.worst[1], span.from[1])
    });
    let right = archive.before(resolutions.0[0].worse(region.worst[0])).next().map(|piece| piece.span).filter(|span| {
        near(0, span.from[0], region.worst[0])
            || (span.from[0] < region.worst[0] && resolutions.0[0].meets(region.worst[0], span.to[0]))
    });
    let on_left = |span: Span| match span.is_point() {
        true => span.to,
        false => span.at(((span.from[1] - region.worst[1]) / span.normal()[0]).clamp(0.0, 1.0)),
    };
    [left.map(on_left), right.map(|span| [region.worst[0].max(span.from[0]), span.height(region.worst[0])])]
}

/// None if the region has both flanks or a floor. Otherwise finds one flank, and returns what is left of the region.
pub fn anchor(region: &OpenRegion, worker: &mut Worker) -> Option<Result<Vec<OpenRegion>, End>> {
    let [left, right] = match region.is_flanked {
        [true, true] => [true; 2],
        is_flanked => {
            let known = flanks(region, worker.state);
            [0, 1].map(|k| is_flanked[k] || known[k].is_some())
        }
    };
    if region.is_finite() && (region.floor.is_some() || (left && right)) {
        None
    } else if !left || region.worst[1].is_infinite() || region.best[0].is_infinite() {
        Some(anchor_left(region, worker))
    } else {
        Some(anchor_right(region, worker))
    }
}

fn anchor_left(region: &OpenRegion, worker: &mut Worker) -> Result<Vec<OpenRegion>, End> {
    let resolutions = worker.state.resolutions();
    let limit = resolutions.better(region.worst);
    let outside = match region.best[0].is_finite() {
        true => worker.lexicographic(1, [resolutions.0[0].better(region.best[0]), limit[1]])?,
        false => None,
    };
    let point = match outside {
        Some(point) => Some(point),
        None => worker.lexicographic(0, limit)?,
    };
    let Some(point) = point else { return Ok(Vec::new()) };
    worker.state.choose(&point);
    Ok(vec![region.around(point.at, resolutions)[1]])
}

fn anchor_right(region: &OpenRegion, worker: &mut Worker) -> Result<Vec<OpenRegion>, End> {
    let state = worker.state;
    let point = worker.lexicographic(1, state.resolutions().better(region.worst))?;
    point.iter().for_each(|point| state.choose(point));
    if region.worst[0].is_infinite() {
        state.announce_utopia();
    }
    Ok(point.map(|point| region.around(point.at, state.resolutions())[0]).into_iter().collect())
}
