//! What to find, how, and when to stop.

/// What a run looks for, and by which algorithm.
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq)]
#[non_exhaustive]
pub enum Method {
    /// The whole front, by one tree for each triangle between supported outcomes. Gives segments too. With three
    /// objectives or more, by one tree for each batch of boxes.
    #[default]
    Triangles,
    /// The whole front, by the weighted Chebyshev algorithm of Ralphs, Saltzman and Wiecek.
    Chebyshev,
    /// The extreme supported outcomes, by weighted sums.
    Supported,
    /// The whole front, by the epsilon-constraint method.
    Epsilon,
    /// Part of the front, by bisecting the Chebyshev weight down to [`Settings::bisection_width`].
    Bisection,
    /// One Pareto outcome that is best for the sum with [`Settings::weights`].
    WeightedSum,
    /// One Pareto outcome that is best for the Chebyshev norm with [`Settings::weights`].
    WeightedChebyshev,
    /// One Pareto outcome: best in [`Settings::primary_objective`], and then in the others in their order.
    Lexicographic,
    /// A plain MILP solve of [`Settings::primary_objective`]. A model with one objective always gets this.
    Single,
}

/// Which solver is used for subproblems.
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq)]
#[non_exhaustive]
pub enum Engine {
    /// The native engine, which takes solutions from Cbc (if built in) where it stalls, but never its proofs.
    #[default]
    Auto,
    /// The native engine alone.
    Native,
    /// Cbc alone. Needs the `cbc` feature, and a method other than [`Method::Triangles`].
    Cbc,
}

/// How a Chebyshev solve avoids outcomes that are only weakly Pareto.
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq)]
#[non_exhaustive]
pub enum TieBreak {
    /// Hold the norm at its optimum and minimise the sum of the objectives.
    #[default]
    Cuts,
    /// Add [`Settings::rho`] times the sum of the objectives to the norm.
    Perturbation,
}

/// The order in which pairs of neighbouring outcomes are taken.
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq)]
#[non_exhaustive]
pub enum SearchOrder {
    /// Oldest first, which spreads early outcomes over the front.
    #[default]
    Fifo,
    /// Newest first.
    Lifo,
}

/// The settings of a run. Start from [`Settings::default`], then assign fields or call [`Settings::set`].
///
/// One has no field. `set("limit", "cost=+20%,co2=4e5")` keeps the search within limits on the objectives: each is a value, or
/// a share by which a plan may be worse than the best. See [`Front::limits`](crate::Front::limits).
#[derive(Clone, Debug, PartialEq)]
#[non_exhaustive]
pub struct Settings {
    /// Default: triangles.
    pub method: Method,
    /// Default: auto.
    pub engine: Engine,
    /// Worker threads; 0 means one for each core. Default: 1.
    pub threads: usize,
    /// Wall seconds for the whole run. Default: none.
    pub time_limit: Option<f64>,
    /// Tree nodes for the whole run. Default: none.
    pub node_limit: Option<u64>,
    /// Megabytes by which the run may grow the process. It may lower the number of threads. Default: none.
    pub memory_limit: Option<f64>,
    /// Start each subproblem from what the earlier ones learnt. Default: true.
    pub warm_start: bool,
    /// Default: cuts.
    pub tie_break: TieBreak,
    /// The perturbation's weight. Default: none, which derives one too small to hide an outcome.
    pub rho: Option<f64>,
    /// Default: first in, first out.
    pub search_order: SearchOrder,
    /// One weight for each objective, for the weighted single solves. Default: empty, which weighs them equally.
    pub weights: Vec<f64>,
    /// The objective, counted from 0, that a lexicographic solve takes first, or [`Method::Single`] alone. Default: 0.
    pub primary_objective: usize,
    /// Bisection stops at weight intervals narrower than this. Default: 0.01.
    pub bisection_width: f64,
    /// Return at most this many proven outcomes, spread over the front. Default: none.
    pub max_outcomes: Option<usize>,
    /// Return enough outcomes that each Pareto outcome is within `coverage * range` of one of them, in each objective.
    /// Default: none.
    pub coverage: Option<f64>,
    /// Outcomes closer than this in every objective are reported as one. Default: none.
    pub merge_tolerance: Option<f64>,
    /// A search for the whole front stops once its [`front_gap`](crate::Front::front_gap) is proven to be at most this. As
    /// text, it may be a percentage such as `1%`. Default: none.
    pub front_gap: Option<f64>,
    /// For a linear program with three objectives or more: return the front's vertices and its [`faces`](crate::Front::faces),
    /// whose points count for the front gap. Without a `front_gap` that front is exact. Default: false.
    pub faces: bool,
    pub(crate) limit: Vec<super::AskedLimit>,
    /// A single-objective solve stops once `|value - bound| <= gap_limit * |value|`. Default: none.
    pub gap_limit: Option<f64>,
    /// A single-objective solve stops at its first solution. Default: false.
    pub first_feasible: bool,
    /// A single-objective solve accepts only values strictly better than this, in the model's own sign. Default: none.
    pub cutoff: Option<f64>,
    /// Give the observer a search log: the model's size, then a line about every second. Default: false.
    pub verbose: bool,
    /// End the observer's log with a table of calls, successes, work and time for each part of the engine. Default: false.
    pub statistics: bool,
    /// Parts of the native engine to turn off, by name. The answer stays the same. Default: none.
    pub disable: Vec<String>,
    /// Varies the engine's arbitrary choices, and so its path but not its outcomes. Default: 0.
    pub seed: u64,
    /// For our own tests and benchmarks, and no part of the released interface.
    #[doc(hidden)]
    pub tuning: super::Tuning,
}

impl Settings {
    pub(crate) fn thread_count(&self) -> usize {
        if self.threads == 0 { std::thread::available_parallelism().map_or(1, usize::from) } else { self.threads }
    }
}

impl Default for Settings {
    fn default() -> Self {
        Self {
            method: Method::default(),
            engine: Engine::default(),
            threads: 1,
            time_limit: None,
            node_limit: None,
            memory_limit: None,
            warm_start: true,
            tie_break: TieBreak::default(),
            rho: None,
            search_order: SearchOrder::default(),
            weights: Vec::new(),
            primary_objective: 0,
            bisection_width: 0.01,
            max_outcomes: None,
            coverage: None,
            merge_tolerance: None,
            front_gap: None,
            faces: false,
            limit: Vec::new(),
            gap_limit: None,
            first_feasible: false,
            cutoff: None,
            verbose: false,
            statistics: false,
            disable: Vec::new(),
            seed: 0,
            tuning: super::Tuning::default(),
        }
    }
}
