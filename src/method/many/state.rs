//! The state of a run, which all its threads share.

use std::sync::{Mutex, MutexGuard, OnceLock};

use super::cover::Cover;
use crate::engine::{Control, End, Shared, lock};
use crate::front::Status;
use crate::front::general::{ManyPoint, Vector};
use crate::model::Settings;

/// The gap that a front with faces is given to, unless another is asked for.
pub const DEFAULT_GAP_OF_FACES: f64 = 0.01;

pub struct State<'a> {
    pub shared: &'a Shared<'a>,
    pub control: &'a Control,
    pub settings: &'a Settings,
    cover: Mutex<Cover<'a>>,
    /// The Pareto outcomes that a method has picked, where it returns only those.
    pub chosen: Mutex<Vec<ManyPoint>>,
    /// For the observer: the weights of subproblems that it has not heard of, and the best value of each objective.
    pub subproblems: Mutex<Option<Vec<Vector>>>,
    pub utopia: OnceLock<Vector>,
    /// How far each objective moves between the relaxation's optima.
    pub relaxed_ranges: OnceLock<Vector>,
    /// Why a search could not be decided.
    pub failure: OnceLock<String>,
}

impl<'a> State<'a> {
    pub fn new(
        shared: &'a Shared<'a>,
        control: &'a Control,
        settings: &'a Settings,
        cover: Cover<'a>,
        is_observed: bool,
    ) -> Self {
        Self {
            shared,
            control,
            settings,
            cover: Mutex::new(cover),
            chosen: Mutex::default(),
            subproblems: Mutex::new(is_observed.then(Vec::new)),
            utopia: OnceLock::new(),
            relaxed_ranges: OnceLock::new(),
            failure: OnceLock::new(),
        }
    }

    /// Take it before the archive, never after.
    pub fn cover(&self) -> MutexGuard<'_, Cover<'a>> {
        lock(&self.cover)
    }

    pub fn width(&self) -> usize {
        self.shared.problem.objective_count()
    }

    /// A length in each objective that is about as long as the front.
    pub fn ranges(&self) -> Vector {
        let relaxed = self.relaxed_ranges.get().copied().unwrap_or(Vector::splat(self.width(), 1.0));
        let extent = self.shared.general().lock().extent();
        extent.map_or(relaxed, |[best, worst]| Vector::from_fn(best.len(), |k| relaxed[k].max(worst[k] - best[k])))
    }

    pub fn announce(&self, weights: &Vector) {
        lock(&self.subproblems).iter_mut().for_each(|subproblems| subproblems.push(*weights));
    }

    /// Notes why a search did not finish.
    pub fn fall_short(&self, end: End) {
        match end {
            End::Failed(reason) => _ = self.failure.set(reason),
            End::Unbounded => _ = self.failure.set("a relaxation was unbounded, against all earlier ones".into()),
            End::Proved | End::Content | End::Stopped => {}
        }
    }

    /// The status of a run that did not get what it was asked for.
    pub fn shortfall(&self) -> Status {
        self.control.stopped().unwrap_or(Status::Unproven)
    }
}
