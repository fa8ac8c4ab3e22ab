//! The front that a run returns, from its archive and its open regions.

use super::convert::to_model_region;
use super::front_gap::FrontGap;
use super::methods::spread::is_covered;
use super::state::PlanarState;
use super::survey::{Support, gap_and_closed, proven, support};
use crate::engine::{Criterion, Problem};
use crate::front::{Front, OpenRegion, Piece, Segment, Span, Status, WeightRange, dot};
use crate::method::plan::Plan;
use crate::method::run::convert::{model_weights, outcome, values};

/// The state of a run at one moment.
pub struct Snapshot {
    pub pieces: Vec<Piece>,
    pub regions: Vec<OpenRegion>,
}

impl Snapshot {
    pub fn take(state: &PlanarState) -> Self {
        // Regions first: if one closes meanwhile, its outcomes are still in the snapshot.
        let regions = state.bounded_regions();
        Self { pieces: state.archive().iter().cloned().collect(), regions }
    }

    pub fn spans(&self) -> Vec<Span> {
        self.pieces.iter().map(|piece| piece.span).collect()
    }

    pub fn proven_pieces(&self) -> impl Iterator<Item = &Piece> {
        self.pieces.iter().zip(proven(&self.spans(), &self.regions)).filter(|item| item.1).map(|item| item.0)
    }

    /// Keeps only these points, and opens the box between two neighbours if anything in it is left out or open.
    fn keep_only(&mut self, kept: Vec<Piece>, with_floors: bool, problem: &Problem) {
        let (top, far) = ([f64::NEG_INFINITY, f64::INFINITY], [f64::INFINITY, f64::NEG_INFINITY]);
        let corners: Vec<_> = [top].into_iter().chain(kept.iter().map(|piece| piece.span.from)).chain([far]).collect();
        let mut is_open = vec![false; corners.len() - 1];
        let left_out = self
            .pieces
            .iter()
            .map(|piece| piece.span.at(0.5)[0])
            .chain(self.regions.iter().map(|region| region.best[0]));
        for first in left_out {
            let after = corners[1..].partition_point(|corner| corner[0] <= first).min(is_open.len() - 1);
            let resolution = problem.resolutions.0[0];
            let is_kept = corners[after..after + 2].iter().any(|kept| {
                kept[0].is_finite() && resolution.meets(first, kept[0]) && resolution.meets(kept[0], first)
            });
            is_open[after] |= !is_kept;
        }
        self.regions.clear();
        for (pair, _) in corners.windows(2).zip(is_open).filter(|item| item.1) {
            self.regions.push(OpenRegion::between(pair[0], pair[1], problem.resolutions));
        }
        self.regions.retain(|region| !region.is_empty());
        for region in self.regions.iter_mut().filter(|_| with_floors) {
            let after = corners.partition_point(|corner| corner[0] < region.worst[0]).clamp(1, corners.len() - 1);
            let chord = Span { from: corners[after - 1], to: corners[after] };
            region.floor =
                Some(Criterion::Sum { weights: chord.normal() }.floor_through(chord.from, problem.resolutions));
        }
        self.pieces = kept;
    }

    /// Joins collinear neighbouring segments with the same integer values, and drops tiny pieces that touch another.
    fn tidy(&mut self, problem: &Problem) {
        let (resolutions, mut tidy) = (problem.resolutions, Vec::<Piece>::with_capacity(self.pieces.len()));
        for piece in self.pieces.drain(..) {
            let Some(last) =
                tidy.last_mut().filter(|last| Span { from: last.span.to, to: piece.span.from }.is_tiny(resolutions))
            else {
                tidy.push(piece);
                continue;
            };
            let whole = Span { from: last.span.from, to: piece.span.to };
            let depth = dot(whole.normal(), [0, 1].map(|k| whole.from[k] - piece.span.from[k]));
            let is_straight = depth.abs() <= 0.05 * dot(whole.normal(), resolutions.at(piece.span.from));
            if is_straight && problem.agree_in_integers(&last.first().solution, &piece.first().solution) {
                *last = Piece::edge(&last.first(), &piece.last());
            } else if last.span.is_tiny(resolutions) {
                *last = piece;
            } else if !piece.span.is_tiny(resolutions) {
                tidy.push(piece);
            }
        }
        self.pieces = tidy;
    }

    pub fn into_front(mut self, problem: &Problem, status: Status) -> Front {
        if problem.may_have_segments() {
            self.tidy(problem);
        }
        let (spans, resolutions) = (self.spans(), problem.resolutions);
        let (proven, support) = (proven(&spans, &self.regions), support(&spans, &self.regions, resolutions));
        let extent = spans.first().zip(spans.last()).map(|(a, b)| [[a.from[0], b.to[1]], [b.to[0], a.from[1]]]);
        let mut front = Front { status, gap: gap_and_closed(extent, &self.regions).0, ..Front::default() };
        front.front_gap = FrontGap::new(problem).of(&spans[..], &self.regions);
        for (index, piece) in self.pieces.iter().enumerate() {
            let (span, proven, from) = (piece.span, proven[index], piece.first().solution);
            if span.is_tiny(resolutions) {
                let supported = status == Status::Supported || (proven && support[index] != [Support::Unknown; 2]);
                front.outcomes.push(outcome(problem, &span.from, from, proven, supported));
                continue;
            }
            let dominates = |a, b| resolutions.meet(a, b) && !resolutions.meet(b, a);
            let to = piece.last().solution;
            let at =
                if piece.is_whole() { [span.from, span.to] } else { [&from, &to].map(|end| problem.evaluate(end)) };
            front.segments.push(Segment {
                from: values(problem, &at[0]),
                to: values(problem, &at[1]),
                from_open: index > 0 && dominates(spans[index - 1].to, span.from),
                to_open: spans.get(index + 1).is_some_and(|next| dominates(next.from, span.to)),
                from_solution: from,
                to_solution: to,
                proven,
            });
        }
        if let Some([utopia, _]) = extent.filter(|_| front.segments.is_empty()) {
            let lows = spans.windows(2).map(|pair| {
                let corner = [pair[0].from[1] - utopia[1], pair[1].from[0] - utopia[0]];
                let chord = Span { from: pair[0].from, to: pair[1].from };
                model_weights(problem, &if status == Status::Supported { chord.normal() } else { corner })[0]
            });
            let mut high = 1.0;
            for (outcome, low) in front.outcomes.iter_mut().zip(lows.chain([0.0])) {
                outcome.weight_range = Some(WeightRange { low, high: std::mem::replace(&mut high, low) });
            }
        }
        front.open_regions = self.regions.iter().map(|region| to_model_region(problem, region)).collect();
        front
    }

    /// The status of a search for the whole front, where `otherwise` says why something is still open.
    pub fn status(&self, otherwise: Status) -> Status {
        match (self.regions.is_empty(), self.pieces.is_empty()) {
            (true, true) => Status::Infeasible,
            (true, false) => Status::Complete,
            (false, _) => otherwise,
        }
    }

    /// The ends of pieces that are proven to be vertices of the lower convex hull.
    pub fn extreme_points(&self, problem: &Problem) -> Vec<Piece> {
        let supports = support(&self.spans(), &self.regions, problem.resolutions);
        let ends = self
            .pieces
            .iter()
            .zip(supports)
            .flat_map(|(piece, support)| [(piece.first(), support[0]), (piece.last(), support[1])]);
        ends.filter(|end| end.1 == Support::Extreme).map(|end| Piece::point(&end.0)).collect()
    }
}

/// The result of a plan that works through regions.
pub fn conclude(state: &PlanarState, plan: Plan) -> Front {
    let (problem, settings, mut snapshot) = (state.run.problem, state.run.settings, Snapshot::take(state));
    let (shortfall, mut message) = (state.run.has_fallen_short().then(|| state.run.shortfall()), None);
    let chosen = || {
        // A resumed run may know more outcomes than are asked for.
        let all: Vec<_> = state.record().chosen.values().map(Piece::point).collect();
        let count = settings.max_outcomes.map_or(all.len(), |most| most.min(all.len()));
        (0..count).map(|at| all[at * (all.len() - 1) / (count - 1).max(1)].clone()).collect::<Vec<_>>()
    };
    let mut status = match (plan, shortfall) {
        _ if plan == Plan::Whole || snapshot.pieces.is_empty() => {
            let intended = if settings.front_gap.is_some() { Status::Approximate } else { Status::Partial };
            snapshot.status(shortfall.unwrap_or(intended))
        }
        (_, Some(status)) => {
            if settings.max_outcomes.is_some_and(|most| snapshot.pieces.len() > most) && !chosen().is_empty() {
                snapshot.keep_only(chosen(), false, problem);
            }
            status
        }
        (Plan::Supported, None) => {
            let hull = Snapshot { pieces: snapshot.pieces.clone(), regions: Vec::new() }.extreme_points(problem);
            snapshot.keep_only(hull, true, problem);
            Status::Supported
        }
        (_, None) => {
            if settings.coverage.is_some() && !snapshot.regions.iter().all(|region| is_covered(region, state)) {
                message = Some("max_outcomes was reached before the coverage".into());
            }
            snapshot.keep_only(chosen(), false, problem);
            Status::Approximate
        }
    };
    if let Some(tolerance) = settings.merge_tolerance.filter(|_| !status.stopped_early()) {
        let mut kept = snapshot.pieces.clone();
        let distance =
            |a: &Piece, b: &Piece, k: usize| ((a.span.from[k] - b.span.from[k]) * problem.scales[k].unit()).abs();
        kept.dedup_by(|next, last| (0..2).all(|k| distance(next, last, k) < tolerance));
        if kept.len() < snapshot.pieces.len() && snapshot.pieces.iter().all(|piece| piece.span.is_point()) {
            let count = snapshot.pieces.len() - kept.len();
            message = Some(format!("{count} outcomes within {tolerance} of another are left out"));
            snapshot.keep_only(kept, false, problem);
            status = Status::Approximate;
        }
    }
    Front { message, ..snapshot.into_front(problem, status) }
}
