//! The state that all threads of a run share, apart from its open regions.

use std::sync::atomic::{AtomicBool, AtomicU64, Ordering::Relaxed};
use std::sync::{Mutex, OnceLock};

use crate::engine::{Control, End, Meter, Neighbourhoods, Prepared, Problem, Shared, lock};
use crate::front::Status;
use crate::front::general::Vector;
use crate::method::plan::Plan;
use crate::model::{Method, Settings};

/// A front with faces has infinitely many outcomes, so it is solved to this front gap unless the settings give another.
const DEFAULT_GAP_OF_FACES: f64 = 0.01;

pub enum Event {
    Subproblem(Vector),
    Utopia(Vector),
}

pub struct RunState<'a> {
    pub shared: &'a Shared<'a>,
    pub problem: &'a Problem<'a>,
    pub control: &'a Control,
    pub settings: &'a Settings,
    pub plan: Plan,
    /// The presolved problem. Set before the search begins.
    pub prepared: OnceLock<Prepared>,
    neighbourhoods: OnceLock<Option<Neighbourhoods>>,
    /// What the observer has not yet been told. None without an observer.
    events: Option<Mutex<Vec<Event>>>,
    has_utopia: AtomicBool,
    /// Counts the changes that may have proven an outcome.
    pub changes: AtomicU64,
    has_fallen_short: AtomicBool,
    /// Why a subproblem could not be decided. The first failure is kept, since it may have caused the others.
    pub failure: OnceLock<String>,
}

impl<'a> RunState<'a> {
    pub fn new(
        shared: &'a Shared,
        control: &'a Control,
        settings: &'a Settings,
        plan: Plan,
        is_observed: bool,
    ) -> Self {
        Self {
            shared,
            problem: &shared.problem,
            control,
            settings,
            plan,
            prepared: OnceLock::new(),
            neighbourhoods: OnceLock::new(),
            events: is_observed.then(Mutex::default),
            has_utopia: false.into(),
            changes: 0.into(),
            has_fallen_short: false.into(),
            failure: OnceLock::new(),
        }
    }

    pub fn prepared(&self) -> &Prepared {
        self.prepared.get().expect("presolve comes before the search")
    }

    pub fn neighbourhoods(&self, meter: &mut Meter) -> Option<&Neighbourhoods> {
        self.neighbourhoods.get_or_init(|| Neighbourhoods::new(self.shared, meter)).as_ref()
    }

    /// Whether the whole front is asked for, and may have faces of more than one dimension.
    pub fn has_faces(&self) -> bool {
        self.plan == Plan::Whole && self.problem.has_many_objectives() && self.problem.may_have_segments()
    }

    /// The front gap to reach: 0 for the exact front.
    pub fn target_gap(&self) -> f64 {
        self.settings.front_gap.unwrap_or(if self.has_faces() { DEFAULT_GAP_OF_FACES } else { 0.0 })
    }

    /// For a method that returns one outcome, in the solver's units. The lexicographic method has only its primary objective.
    pub fn weights(&self) -> Vector {
        let (settings, scales) = (self.settings, &self.problem.scales);
        match settings.method {
            Method::Lexicographic => Vector::unit(scales.len(), settings.primary_objective),
            _ => Vector::from_fn(scales.len(), |k| settings.weights.get(k).unwrap_or(&1.0) * scales[k].unit().abs()),
        }
    }

    /// Tells the observer of a subproblem with these weights.
    pub fn announce(&self, weights: &[f64]) {
        if weights.iter().any(|&weight| weight > 0.0) {
            self.events.iter().for_each(|events| lock(events).push(Event::Subproblem(weights.into())));
        }
    }

    /// Tells the observer the best value of each objective, once.
    pub fn announce_utopia(&self, utopia: &[f64]) {
        if !self.has_utopia.swap(true, Relaxed) {
            self.events.iter().for_each(|events| lock(events).push(Event::Utopia(utopia.into())));
        }
    }

    pub fn take_events(&self) -> Vec<Event> {
        self.events.as_ref().map_or(Vec::new(), |events| std::mem::take(&mut lock(events)))
    }

    pub fn note_change(&self) {
        self.changes.fetch_add(1, Relaxed);
    }

    /// Notes that a subproblem ended without a proof.
    pub fn fall_short(&self, end: End) {
        self.has_fallen_short.store(true, Relaxed);
        match end {
            End::Failed(reason) => _ = self.failure.set(reason),
            End::Unbounded => _ = self.failure.set("a relaxation was unbounded, against all earlier ones".into()),
            End::Proved | End::Content | End::Stopped => {}
        }
    }

    pub fn has_fallen_short(&self) -> bool {
        self.has_fallen_short.load(Relaxed)
    }

    /// The status of a run that has fallen short.
    pub fn shortfall(&self) -> Status {
        self.control.stopped().unwrap_or(Status::Unproven)
    }
}
