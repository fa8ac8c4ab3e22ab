//! What a tree looks for. The tree asks its questions here, and does not know which kind of goal answers.

use fastrand::Rng;

use super::box_goal::{BoxGoal, RelaxedOutcome, Wanted};
use super::corners::FAR;
use super::incumbent::Incumbent;
use super::limits::Limits;
use super::margin::Margin;
use super::subproblem::Subproblem;
use super::upper_bounds::{MOST_UPPER_BOUNDS, UpperBoundSet};
use super::window::Window;
use crate::front::general::Vector;
use crate::front::{Archive, Pair, Point, Resolution, Solution, Span, dot};
use crate::lp::Lane;
use crate::model::Tuning;

#[derive(Clone)]
pub struct Goal<'a>(Kind<'a>);

#[derive(Clone)]
enum Kind<'a> {
    /// The best outcome by a criterion, for two objectives.
    Best(Incumbent<'a>),
    /// Every outcome under some local upper bounds in the plane.
    All(UpperBoundSet<'a>),
    /// Outcomes in some boxes, for three objectives or more.
    Boxes(Box<BoxGoal<'a>>),
}

/// What a goal needs of the continuous columns, once the integer ones are given.
pub enum Completions<'g, 'a> {
    Best(&'a Subproblem),
    /// Every one that beats the archive by this margin.
    All(Margin),
    InBoxes(&'g mut BoxGoal<'a>),
}

impl<'a> Goal<'a> {
    pub fn best(incumbent: Incumbent<'a>) -> Self {
        Self(Kind::Best(incumbent))
    }

    pub fn all(upper_bounds: UpperBoundSet<'a>) -> Self {
        Self(Kind::All(upper_bounds))
    }

    pub fn in_boxes(boxes: BoxGoal<'a>) -> Self {
        Self(Kind::Boxes(Box::new(boxes)))
    }

    /// Shrinks the window to what can still score `bound` or more. Returns the highest score that is wanted in it, or
    /// none if that is under the bound.
    #[inline(always)]
    pub fn narrow(&self, window: &mut Window, bound: f64) -> Option<f64> {
        match &self.0 {
            Kind::Best(best) => best.narrow(window, bound),
            Kind::All(upper_bounds) => upper_bounds.narrow(window, bound),
            Kind::Boxes(boxes) => boxes.ceiling(window, bound),
        }
    }

    /// Narrows the window by a solved relaxation, whose objectives `read` fills in if they are needed. False if nothing is left.
    #[inline(always)]
    pub fn after_solve(
        &mut self,
        window: &mut Window,
        bound: f64,
        read: impl FnOnce(&mut RelaxedOutcome),
        work: &mut u64,
    ) -> bool {
        let Kind::Boxes(boxes) = &mut self.0 else { return true };
        read(&mut boxes.relaxed);
        boxes.narrow(window, bound, work)
    }

    /// The limits that hold in the whole tree, whose root has this window.
    pub fn root_limits(&self, window: &Window) -> Limits {
        match &self.0 {
            Kind::Boxes(boxes) => Limits::of(&boxes.query.limit()),
            Kind::Best(_) | Kind::All(_) => Limits::of(&window.limit),
        }
    }

    /// A node's limit on objective `k`, straight after [`Goal::after_solve`].
    #[inline(always)]
    pub fn limit(&self, window: &Window, k: usize) -> f64 {
        let Kind::Boxes(boxes) = &self.0 else { return window.limit[k] };
        Some(Lane::get(&boxes.node_limit, k)).filter(|&limit| limit < FAR).unwrap_or(f64::INFINITY)
    }

    /// At the same time: the most that the columns may add to the node's score, if its boxes say more than its cutoff.
    #[inline(always)]
    pub fn room(&self) -> Option<f64> {
        if let Kind::Boxes(boxes) = &self.0 { Some(boxes.room) } else { None }
    }

    /// Branches in objective space. See [`UpperBoundSet::divide`], and [`BoxGoal::divide`], which has read the relaxation's
    /// outcome for itself.
    #[inline(always)]
    pub fn divide(&self, window: &Window, outcome: Pair) -> Option<(Window, Option<Window>)> {
        match &self.0 {
            Kind::Best(_) => None,
            Kind::All(upper_bounds) => upper_bounds.divide(window, outcome),
            Kind::Boxes(boxes) => boxes.divide(window),
        }
    }

    /// At an integral point: true if a known outcome is as good, and has now been cut out of the window.
    #[inline(always)]
    pub fn excludes_known(&mut self, window: &mut Window) -> bool {
        if let Kind::Boxes(boxes) = &mut self.0 { boxes.split_at_known(window) } else { false }
    }

    /// Whether the nodes of a tree may differ in their weights.
    pub fn reweighs(&self) -> bool {
        matches!(&self.0, Kind::All(upper_bounds) if upper_bounds.reweighs)
    }

    /// Whether the best solution is all that it wants.
    pub fn wants_one(&self) -> bool {
        match &self.0 {
            Kind::Best(_) => true,
            Kind::All(_) => false,
            Kind::Boxes(boxes) => matches!(boxes.query.wanted, Wanted::Best | Wanted::Any),
        }
    }

    /// Whether it enumerates solutions, so that its bounds prune little.
    pub fn enumerates(&self) -> bool {
        matches!(&self.0, Kind::Boxes(boxes) if boxes.query.wanted == Wanted::Each)
    }

    /// Whether the score alone prunes well in a root's window, for a search that cannot use limits.
    pub fn is_led_by_score(&self, window: &Window, has_binding_limit: bool) -> bool {
        match &self.0 {
            Kind::Best(best) => !has_binding_limit || best.has_cutoff_beyond(window.limit),
            Kind::All(_) => true,
            Kind::Boxes(_) => false,
        }
    }

    /// Whether a relaxation's tolerances may hide that it only ties with a known outcome in objective `k`.
    pub fn may_hide_ties(&self, k: usize, resolution: Resolution) -> bool {
        match &self.0 {
            Kind::Boxes(boxes) => boxes.tie_prone == Some(k),
            // Also with an implied step, to which a subproblem's own limits are not rounded.
            Kind::Best(_) | Kind::All(_) => matches!(resolution, Resolution::Continuous { .. }) && !self.reweighs(),
        }
    }

    /// See [`Incumbent::hides_tie`].
    #[inline(always)]
    pub fn hides_tie_in_score(&self, bound: f64, outcome: Pair, least_error: f64) -> bool {
        matches!(&self.0, Kind::Best(best) if best.hides_tie(bound, outcome, least_error))
    }

    /// False if no outcome is wanted whose objectives are at least `least(k)`.
    #[inline(always)]
    pub fn may_want(&self, least: impl Fn(usize) -> f64) -> bool {
        match &self.0 {
            Kind::Best(_) => true,
            Kind::All(upper_bounds) => upper_bounds.is_above([least(0), least(1)]),
            Kind::Boxes(boxes) => boxes.has_inside(&Vector::from_fn(boxes.width(), least)),
        }
    }

    /// Whether an integral point with about this outcome is worth a check, for the goal or for the archive.
    pub fn is_worth_checking(&self, estimate: Pair) -> bool {
        match &self.0 {
            Kind::Best(best) => best.wants(estimate) || best.outcomes.would_gain(Span::point(estimate)),
            Kind::All(upper_bounds) => upper_bounds.outcomes.would_gain(Span::point(estimate)),
            Kind::Boxes(_) => true,
        }
    }

    pub fn completions(&mut self) -> Completions<'_, 'a> {
        match &mut self.0 {
            Kind::Best(best) => Completions::Best(best.subproblem),
            Kind::All(upper_bounds) => Completions::All(upper_bounds.margin),
            Kind::Boxes(boxes) => Completions::InBoxes(boxes),
        }
    }

    /// For the debug front: the score of an `outcome` that the window answers for, if the search must still find it. `worse` is
    /// that outcome made worse by all that rounding could hide.
    pub fn score_if_wanted(&self, window: &Window, outcome: &[f64], worse: &[f64]) -> Option<f64> {
        let at = [worse[0], worse[1]];
        match &self.0 {
            Kind::Best(best) => best.wants(at).then(|| best.subproblem.criterion.score(at)),
            Kind::All(upper_bounds) => {
                let is_inside = outcome[0] > window.after && (0..2).all(|k| at[k] <= window.limit[k]);
                (is_inside && upper_bounds.wants(at)).then(|| dot(window.weights, at))
            }
            Kind::Boxes(boxes) => boxes.wants(window, worse).then(|| boxes.query.weights.score(worse)),
        }
    }

    /// A known solution near the window: the best by its weights, or at times a neighbour of that.
    pub fn guide(&self, window: &Window, random: &mut Rng) -> Option<Solution> {
        match &self.0 {
            Kind::Best(best) => solution_near(&best.outcomes.lock(), window, random),
            Kind::All(upper_bounds) => solution_near(&upper_bounds.outcomes.lock(), window, random),
            Kind::Boxes(boxes) => random.choice(boxes.best_known(3)).map(|point| point.solution),
        }
    }

    /// Whether a search with this floor, at this much work, should stop short of its proof.
    pub fn must_pause(&mut self, floor: f64, work: u64) -> bool {
        match &mut self.0 {
            Kind::Best(best) => best.is_content(floor, work),
            Kind::All(upper_bounds) => upper_bounds.len() > MOST_UPPER_BOUNDS,
            Kind::Boxes(boxes) => boxes.is_crowded(),
        }
    }

    /// Has a search that may restart pause once it wants only scores under `ceiling`.
    pub fn expect_restart(&mut self, ceiling: impl FnOnce() -> f64, tuning: &Tuning) {
        if let Kind::Best(best) = &mut self.0
            && best.subproblem.may_restart
        {
            best.restart = (ceiling(), best.began + tuning.work_before_presolve);
        }
    }

    /// Changes whenever what is wanted does.
    pub fn version(&self) -> (u64, Option<Pair>) {
        match &self.0 {
            Kind::Best(best) => (0, best.best),
            Kind::All(upper_bounds) => (upper_bounds.version, None),
            Kind::Boxes(boxes) => (boxes.version(), None),
        }
    }

    /// Catches up with other threads and the archive, and considers a point that the archive has been offered.
    pub fn update(&mut self, offered: Option<&Point>) {
        match &mut self.0 {
            Kind::Best(best) => best.update(offered),
            Kind::All(upper_bounds) => upper_bounds.refresh(),
            Kind::Boxes(boxes) => boxes.refresh(),
        }
    }
}

fn solution_near(archive: &Archive, Window { weights, limit, .. }: &Window, random: &mut Rng) -> Option<Solution> {
    let near = archive.before(limit[0]).take_while(|piece| piece.span.to[1] <= limit[1]).count();
    let mut pieces: Vec<_> =
        archive.before(limit[0]).take(near + 1).chain(archive.around(limit[0]).skip(1).take(1)).collect();
    pieces.sort_by(|a, b| dot(*weights, a.span.from).total_cmp(&dot(*weights, b.span.from)));
    let piece = pieces.get(usize::from(random.u8(..3) == 0)).or(pieces.first()).copied().or(archive.iter().next())?;
    Some(piece.first().solution)
}
