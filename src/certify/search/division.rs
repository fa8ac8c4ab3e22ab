//! The ways to divide a node in two.

use super::node::{Bound, Node};
use super::problem::sides_of;
use super::script::Script;

pub enum Division {
    /// The first child has this bound on an integer column, and the second its opposite.
    Branch(Bound),
    Set {
        set: usize,
        place: usize,
    },
    Semi(usize),
    /// The first child takes these gaps, and the second the rest.
    Focus(Vec<usize>),
}

fn at_zero(columns: &[usize]) -> Vec<Bound> {
    columns.iter().flat_map(|&column| [0, 1].map(|side| Bound { column, side, value: 0.0 })).collect()
}

impl Division {
    pub fn write(&self, script: &mut Script) {
        match self {
            Self::Branch(bound) => script.word("branch").bounds(&[*bound]),
            Self::Set { set, place } => script.word("set").indices(&[*set, *place]),
            Self::Semi(column) => script.word("semi").indices(&[*column]),
            Self::Focus(gaps) => script.word("focus").indices(gaps),
        }
        .end_line();
    }

    /// The new bounds of each child.
    pub fn bounds(&self, node: &Node) -> [Vec<Bound>; 2] {
        let statement = node.problem.statement;
        match *self {
            Self::Branch(bound) => [vec![bound], vec![bound.opposite()]],
            Self::Set { set, place } => {
                let set = &statement.sets[set];
                [&set.members[place + 1..], &set.members[..place + 2 - set.width]].map(at_zero)
            }
            Self::Semi(column) => {
                let bounds = sides_of(&statement.columns[column].rounded_bounds());
                [at_zero(&[column]), [0, 1].map(|side| Bound { column, side, value: bounds[side] }).into()]
            }
            Self::Focus(_) => Default::default(),
        }
    }

    /// The live gaps of each child.
    pub fn gaps(&self, node: &Node) -> [Vec<usize>; 2] {
        match self {
            Self::Focus(gaps) => {
                let rest = node.live.iter().copied().filter(|gap| gaps.binary_search(gap).is_err());
                [gaps.clone(), rest.collect()]
            }
            _ => [node.live.clone(), node.live.clone()],
        }
    }

    /// Halves the live gaps across the objective in which they lie furthest apart.
    pub fn halving(node: &Node) -> Self {
        let (problem, mut gaps) = (node.problem, node.live.clone());
        let side = |gap: usize, k: usize| problem.gaps[gap].corner[k].min(f64::MAX);
        let spread = |k: &usize| {
            let sides = || gaps.iter().map(|&gap| side(gap, *k));
            (sides().fold(f64::MIN, f64::max) - sides().fold(f64::MAX, f64::min)) / problem.extents[*k]
        };
        let widest = (0..problem.objectives()).rev().max_by(|a, b| spread(a).total_cmp(&spread(b))).unwrap_or(0);
        gaps.sort_by(|&a, &b| side(a, widest).total_cmp(&side(b, widest)));
        let finite = gaps.partition_point(|&gap| side(gap, widest) < f64::MAX);
        gaps.truncate(if (1..gaps.len()).contains(&finite) { finite } else { gaps.len() / 2 });
        gaps.sort_unstable();
        Self::Focus(gaps)
    }

    /// On a set or a semi-continuous column that the point breaks.
    pub fn logical(node: &Node, point: &[f64]) -> Option<Self> {
        let (statement, is_used) = (node.problem.statement, |column: usize| point[column] != 0.0);
        let on_set = statement.sets.iter().enumerate().find_map(|(index, set)| {
            let mut used = (0..set.members.len()).filter(|&place| is_used(set.members[place]));
            let (first, last) = (used.next()?, used.next_back()?);
            (last - first >= set.width).then(|| Self::Set { set: index, place: (first + last + set.width - 2) / 2 })
        });
        let is_in_hole = |&column: &usize| {
            let is_outside = || {
                let [lower, upper] = sides_of(&statement.columns[column].rounded_bounds());
                !(lower..=upper).contains(&point[column])
            };
            statement.columns[column].is_semi && is_used(column) && is_outside()
        };
        on_set.or_else(|| (0..point.len()).find(is_in_hole).map(Self::Semi))
    }
}
