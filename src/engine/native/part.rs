//! The names of the engine's parts, in statistics, switches and the debug front. Reductions, separators and heuristics
//! name themselves.

pub use crate::engine::control::PRESOLVE;

pub const COST_COUNTS: &str = "cost-counts";
pub const BOUND_TIGHTENING: &str = "lp-bound-tightening";
pub const CUTS: &str = "cuts";
pub const CUT_POOL: &str = "cut-pool";
pub const TREE_CUTS: &str = "tree-cuts";
pub const CONFLICTS: &str = "conflict-analysis";
pub const NODE_QUEUE: &str = "node-queue";
pub const HEURISTICS: &str = "heuristics";
pub const NEIGHBOURHOOD_SEARCH: &str = "neighbourhood-search";
pub const FRONT_BOUNDS: &str = "front-bounds";
pub const ENUMERATION: &str = "enumeration";
pub const PROPAGATION: &str = "propagation";
pub const REDUCED_COST_FIXING: &str = "reduced-cost-fixing";
pub const STRONG_BRANCHING: &str = "strong-branching";
pub const CUTOFF_SCHEDULE: &str = "cutoff-schedule";
pub const RESTART: &str = "presolve-restart";
pub const TABLEAU: &str = "tableau";
pub const POINT_LISTING: &str = "point-listing";
pub const CLIQUE_SEARCH: &str = "clique-search";

pub const SWITCHABLE: &[&str] = &[
    PRESOLVE,
    COST_COUNTS,
    BOUND_TIGHTENING,
    CUTS,
    CUT_POOL,
    TREE_CUTS,
    CONFLICTS,
    NODE_QUEUE,
    HEURISTICS,
    NEIGHBOURHOOD_SEARCH,
    FRONT_BOUNDS,
    ENUMERATION,
    PROPAGATION,
    REDUCED_COST_FIXING,
    STRONG_BRANCHING,
    CUTOFF_SCHEDULE,
    RESTART,
    TABLEAU,
    POINT_LISTING,
    CLIQUE_SEARCH,
];

// No search can do without these.
pub const ROOT_LP: &str = "root-lp";
pub const NODE_LP: &str = "node-lp";
pub const TREE: &str = "tree";
pub const LAZY_ROWS: &str = "lazy-rows";
pub const SOLUTION_CHECK: &str = "solution-check";
