//! How a run ended.

macro_rules! statuses {
    ($($(#[$attribute:meta])* $variant:ident = $name:literal,)*) => {
        /// How a run ended. Only [`Status::Complete`] claims the whole front.
        #[derive(Clone, Copy, Debug, Default, PartialEq, Eq)]
        #[non_exhaustive]
        pub enum Status {
            $($(#[$attribute])* $variant,)*
        }

        impl Status {
            /// The word for it in output and saved files.
            pub fn name(self) -> &'static str {
                match self { $(Status::$variant => $name,)* }
            }

            /// The inverse of [`Status::name`].
            pub fn from_name(name: &str) -> Option<Self> {
                match name { $($name => Some(Status::$variant),)* _ => None }
            }
        }
    };
}

statuses! {
    /// The whole front is proven.
    Complete = "complete",
    /// A single solve ended with its outcome proven best.
    Optimal = "optimal",
    /// Exactly the extreme supported outcomes are proven.
    Supported = "supported",
    /// An approximation ended as asked.
    Approximate = "approximate",
    /// The model has no solution (or none better than the cutoff).
    Infeasible = "infeasible",
    /// An objective can improve without limit.
    Unbounded = "unbounded",
    /// Stopped by the time limit.
    TimeLimit = "time_limit",
    /// Stopped by the node limit.
    NodeLimit = "node_limit",
    /// Stopped by the memory limit.
    MemoryLimit = "memory_limit",
    /// Stopped by the observer or a cancel call.
    Cancelled = "cancelled",
    /// A single-objective solve reached its gap limit.
    GapLimit = "gap_limit",
    /// A single-objective solve stopped at its first solution.
    FirstFeasible = "first_feasible",
    /// Regions are open because an engine failed or double precision could not decide; the message says which.
    Unproven = "unproven",
    /// Regions are open because the work goes on: a checkpoint, or one job of a split run.
    #[default]
    Partial = "partial",
    /// A callback for lazy rows or cuts failed, or gave a wrong answer; the message says how. What was found is kept.
    CallbackFailed = "callback_failed",
}

impl Status {
    /// Whether the run stopped before it had what was asked for.
    pub fn stopped_early(self) -> bool {
        use Status::*;
        matches!(self, TimeLimit | NodeLimit | MemoryLimit | Cancelled | Unproven | CallbackFailed | Partial)
    }
}
