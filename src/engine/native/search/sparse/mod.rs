//! A tree on the sparse simplex and a domain. It hands small nodes to the dense form.

mod delegate;
mod handover;
mod node_queue;
mod plunges;
mod relaxation;
mod tree_cuts;

pub use handover::Handover;
pub use plunges::search_sparse;

use crate::engine::meter::Meter;
use crate::engine::native::cuts::CutLoop;
use crate::engine::native::domain::Domain;
use crate::engine::native::heuristics::HeuristicSchedule;
use crate::engine::native::relaxation::{LpRelaxation, NodeLp, SavedStates};
use crate::engine::native::subtree::{Rules, Workspace, Workspaces};
use crate::engine::native::tree::{Giver, Search};
use node_queue::NodeQueue;
use tree_cuts::TreeCuts;

/// What the sparse trees of a run have in common.
pub struct Resources {
    pub spaces: Workspaces,
    pub rules: Rules,
    pub heuristics: HeuristicSchedule,
}

/// How a tree is searched.
#[derive(Clone, Copy)]
pub struct Style {
    /// Best bound first with plunging, rather than depth first.
    pub has_queue: bool,
    pub has_cuts: bool,
    /// Whether the search is long enough to repay conflict analysis, and propagation at the root.
    pub is_long: bool,
    /// The work that one heuristic may take. Zero for none.
    pub heuristic_effort: u64,
    pub heuristics: Turn,
}

/// When heuristics run.
#[derive(Clone, Copy, PartialEq, Eq)]
pub enum Turn {
    /// Where a plunge begins.
    InTree,
    /// Those that are due run at the root, and there is no tree.
    Due,
    /// The same for all of them.
    Each,
}

/// What one thread's sparse trees keep from one to the next, apart from the LP.
pub struct Tools<'a> {
    pub domain: Domain,
    pub cut_loop: CutLoop<'a>,
    pub handover: Handover,
    pub states: SavedStates,
    pub search_apart: SubMipSolver,
}

/// Searches within a domain until the work reaches the search's allowance. Returns whether it finished, and none if that is
/// better done in the tree itself.
type SubMipSolver = fn(&Domain, &mut Search, &mut Meter) -> Option<bool>;

/// What another thread needs to join a tree: copies of the root.
type Part<'a> = (LpRelaxation, Tools<'a>);

/// What all threads of one tree share.
#[derive(Clone, Copy)]
struct Tree<'t> {
    resources: &'t Resources,
    style: Style,
    queue: &'t NodeQueue,
    /// The search's floor when the tree began.
    floor: f64,
}

struct Sparse<'t, 'a> {
    tree: Tree<'t>,
    node: NodeLp<'t>,
    cuts: TreeCuts<'t, 'a>,
    handover: &'t mut Handover,
    search_apart: SubMipSolver,
    space: &'t mut Workspace,
    giver: Option<Giver<'t, Part<'a>>>,
    /// A node with fewer saved states than this stays sparse, since a tableau has just failed on it.
    dense_depth: usize,
    /// Searches of sub-MIPs or undecided nodes that are under way, one inside the other.
    nesting: usize,
    /// Whether the next solve follows a branch.
    has_branched: bool,
    are_heuristics_due: bool,
    /// The branches that the present plunge may still take before it leaves all its siblings to the queue.
    branches_left: u64,
}
