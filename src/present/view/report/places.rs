//! The places that a page shows: outcomes, and the ends of segments.

use super::spread::spread;
use crate::present::attained::Attained;
use crate::present::pieces::{End, Piece, knee, pieces};
use crate::present::view::{Axis, Scenario};

/// Two ends are one point if they differ by no more than this share of their size.
const SAME_POINT: f64 = 1e-11;

pub struct Place<'a> {
    pub scenario: u8,
    /// Of its piece, from 1.
    pub number: usize,
    pub kind: &'static str,
    pub end: End<'a>,
    pub proven: bool,
    pub is_knee: bool,
    /// The end of a segment at which the next one starts. The next place stands for both.
    pub is_repeat: bool,
    /// Whether a repeat has the next place's solution too, which is then written once.
    pub shares_solution: bool,
    /// A bit for each other scenario that dominates it.
    pub dominated_by: u8,
}

/// The places of all scenarios, and how many pieces are left out. Each scenario gets an equal share of `most` places.
pub fn places<'a>(scenarios: &[Scenario<'a>], axes: &[Axis], most: usize) -> (Vec<Place<'a>>, usize) {
    let all_pieces = Vec::from_iter(scenarios.iter().map(|scenario| pieces(scenario.model, scenario.front)));
    let (mut all, mut left_out) = (Vec::new(), 0);
    for ((index, scenario), pieces) in (0..).zip(scenarios).zip(&all_pieces) {
        let knee = knee(scenario.model, pieces);
        let kept = sample(pieces, knee.map(|knee| knee.0), axes, most / scenarios.len());
        left_out += pieces.len() - kept.len();
        for at in kept {
            let piece = pieces[at];
            all.extend(piece.ends().zip(piece.kinds(scenario.front.status)).map(|(end, kind)| Place {
                scenario: index,
                number: at + 1,
                kind,
                end,
                proven: piece.proven(),
                is_knee: knee.is_some_and(|knee| knee.0 == at && knee.1.values == end.values),
                is_repeat: false,
                shares_solution: false,
                dominated_by: 0,
            }));
        }
    }
    mark_repeats(&mut all);
    if scenarios.len() > 1 {
        for ((index, rival), pieces) in (0..).zip(scenarios).zip(&all_pieces) {
            let attained = Attained::new(scenarios[0].model, pieces, !rival.front.faces.is_empty());
            for place in all.iter_mut().filter(|place| place.scenario != index && !place.end.open) {
                place.dominated_by |= u8::from(attained.dominates(place.end.values)) << index;
            }
        }
    }
    (all, left_out)
}

/// The knee, and pieces that have at most `most` ends in all, in order.
fn sample(pieces: &[Piece], knee: Option<usize>, axes: &[Axis], most: usize) -> Vec<usize> {
    let ends: usize = pieces.iter().map(|piece| piece.ends().count()).sum();
    if ends <= most {
        return Vec::from_iter(0..pieces.len());
    }
    let middle = |at: usize, k: usize| pieces[at].first().values[k] / 2.0 + pieces[at].last().values[k] / 2.0;
    let mut kept = spread(pieces.len(), if ends > pieces.len() { most / 2 } else { most }, axes, middle);
    kept.extend(knee);
    kept.sort_unstable();
    kept.dedup();
    kept
}

fn mark_repeats(places: &mut [Place]) {
    for at in 1..places.len() {
        let [place, next] = &mut places[at - 1..=at] else { continue };
        let is_level = |(a, b): (&f64, &f64)| (a - b).abs() <= SAME_POINT * a.abs().max(b.abs());
        place.is_repeat = place.kind == "segment to"
            && place.scenario == next.scenario
            && !(place.end.open || next.end.open)
            && place.end.values.iter().zip(next.end.values).all(is_level);
        if place.is_repeat {
            place.shares_solution = place.end.solution == next.end.solution;
            next.is_knee |= std::mem::take(&mut place.is_knee);
        }
    }
}
