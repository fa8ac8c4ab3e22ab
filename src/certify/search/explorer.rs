//! Works on one node, until no gap is left in it or it has to be divided.

use super::board::Setback;
use super::branching::{Brancher, INTEGRAL, Lesson};
use super::division::Division;
use super::node::Bound;
use super::prover::Prover;
use super::{candidate, cuts};
use crate::certify::numbers::EXACT;
use crate::engine::fractionality;
use crate::lp::Solved;

/// More gaps than this are halved without a solve.
const MOST_SHARING: usize = 64;
/// A gap that reaches much further above the LP's supporting plane than the LP's own gap needs other branches, and weakens the
/// fixings. This is the ratio at which they part, before a tree is begun and within it.
const WIDEST_SPREAD: [f64; 2] = [1.5, 10.0];
/// A gap is given up once so many of the LP's answers for it could not be made exact.
const MOST_FAILURES: u32 = 200;

/// What a node takes over from its parent.
#[derive(Clone, Copy, Default)]
pub struct Heritage {
    /// The gap that the parent's LP was for.
    pub gap: Option<usize>,
    /// Whether the live gaps have been found close enough to share a tree.
    pub has_tree: bool,
    /// Whether cuts have been sought for those gaps.
    pub has_cuts: bool,
    pub lesson: Option<Lesson>,
}

#[derive(Clone)]
pub struct Explorer<'a> {
    pub prover: Prover<'a>,
    brancher: Brancher,
    failures: Vec<u32>,
}

impl<'a> Explorer<'a> {
    pub fn new(prover: Prover<'a>) -> Self {
        let problem = prover.node.problem;
        Self { prover, brancher: Brancher::new(problem.width()), failures: vec![0; problem.gaps.len()] }
    }

    /// None if no gap is left, or if the search is stopped.
    pub fn explore(&mut self, heritage: &mut Heritage) -> Option<Division> {
        self.prover.drop_given_up();
        if !heritage.has_tree {
            self.prover.make_objectives_due();
        }
        self.prover.propagate();
        if !heritage.has_tree && self.prover.node.live.len() > MOST_SHARING {
            return Some(Division::halving(&self.prover.node));
        }
        let mut lesson = heritage.lesson.take();
        if let Some(lesson) = lesson.take_if(|lesson| !self.prover.is_live(lesson.gap)) {
            self.brancher.learn(lesson, None);
        }
        while !self.prover.board.is_stopped() {
            let gap = self.next_gap(heritage)?;
            if heritage.gap.replace(gap) != Some(gap) && !heritage.has_tree {
                let Prover { lp, node, board, .. } = &mut self.prover;
                lp.approach(node, gap, &mut board.allow(usize::MAX));
            }
            let solved = self.prover.solve(gap);
            if let Some(lesson) = lesson.take() {
                self.brancher.learn(lesson, (solved == Solved::Optimal).then(|| self.prover.lp.room()));
            }
            let division = match solved {
                _ if !self.prover.is_live(gap) => None,
                Solved::Optimal => self.divide_solved(gap, heritage),
                Solved::Stopped => None,
                _ => self.divide_after_failure(gap),
            };
            if division.is_some() {
                return division;
            }
        }
        None
    }

    /// The parent's gap, for the sake of its basis; or else the one that the last sum is furthest from ruling out.
    fn next_gap(&self, heritage: &Heritage) -> Option<usize> {
        let Prover { node, sum, .. } = &self.prover;
        let ceiling = |gap: &usize| node.problem.gaps[*gap].ceiling(&sum.weights);
        heritage.gap.filter(|gap| node.live.contains(gap)).or_else(|| match heritage.has_tree {
            true => node.live.iter().copied().max_by(|a, b| ceiling(a).total_cmp(&ceiling(b))),
            false => node.live.get(node.live.len() / 2).copied(),
        })
    }

    /// None if the node has changed, and is to be solved again.
    fn divide_solved(&mut self, gap: usize, heritage: &mut Heritage) -> Option<Division> {
        let Prover { node, sum, .. } = &self.prover;
        let spread = (sum.ceiling(node) - sum.level()) / sum.depth(node, gap);
        // Without a level the spread is not a number, and the gaps part.
        if node.live.len() > 1 && !(0.0..=WIDEST_SPREAD[usize::from(heritage.has_tree)]).contains(&spread) {
            (heritage.gap, heritage.has_cuts) = (None, heritage.has_tree);
            return Some(Division::halving(node));
        } else if !std::mem::replace(&mut heritage.has_cuts, true) {
            cuts::tighten(&mut self.prover, gap);
            return None;
        } else if !std::mem::replace(&mut heritage.has_tree, true) {
            self.brancher.unit = self.prover.lp.room().max(f64::MIN_POSITIVE);
        }
        if !self.prover.node.tightened.is_empty() {
            self.prover.propagate();
            let Prover { node, lp, .. } = &self.prover;
            let is_cut_off =
                |&j: &usize| (lp.value(j) - lp.value(j).clamp(node.bounds[j][0], node.bounds[j][1])).abs() > INTEGRAL;
            if !self.prover.is_live(gap) || node.changed.iter().any(is_cut_off) {
                return None;
            }
        }
        self.brancher.choose(&mut self.prover, gap).map(Division::Branch).or_else(|| self.divide_integral(gap))
    }

    fn divide_integral(&mut self, gap: usize) -> Option<Division> {
        // New bounds that the point meets may still have switched a row on.
        if !self.prover.node.changed.is_empty() {
            return None;
        }
        let (mut point, node) = (self.prover.lp.refined_point(), &self.prover.node);
        for (column, value) in point.iter_mut().enumerate() {
            let [lower, upper] = node.bounds[column];
            *value = if node.problem.is_integer[column] { value.round() } else { *value }.clamp(lower, upper);
        }
        if let Some(division) = Division::logical(node, &point) {
            return Some(division);
        }
        let outcome = candidate::outcome(node, &point);
        let Some(row) =
            candidate::broken_row(node, &point).or_else(|| candidate::objective_outside(node, gap, &outcome))
        else {
            for &gap in node.live.iter().filter(|&&gap| candidate::objective_outside(node, gap, &outcome).is_none()) {
                self.prover.board.setbacks[gap].get_or_init(|| Setback::Missed(point.clone()));
            }
            self.prover.drop_given_up();
            return None;
        };
        // The row's indicator is not fixed yet, or the row is broken by less than the LP can see.
        let own = &node.rows[row];
        let columns =
            own.indicator.map(|given| given.0).into_iter().chain(own.terms.iter().map(|term| term.0 as usize));
        if let Some(division) = self.branch_on_any(columns) {
            return Some(division);
        }
        self.prover.insist(gap);
        self.divide_after_failure(gap)
    }

    /// On the least integral of these columns that is integer and not fixed.
    fn branch_on_any(&self, columns: impl Iterator<Item = usize>) -> Option<Division> {
        let Prover { node, lp, .. } = &self.prover;
        let is_open = |&j: &usize| node.problem.is_integer[j] && !node.is_fixed(j) && lp.value(j).abs() < EXACT;
        let fraction = |j: &usize| fractionality(lp.value(*j));
        let column = columns.filter(is_open).min_by(|a, b| fraction(b).total_cmp(&fraction(a)))?;
        let [lower, upper] = node.bounds[column];
        let value = lp.value(column).floor().clamp(lower, upper - 1.0);
        Some(Division::Branch(Bound { column, side: 1, value })).filter(|_| value.abs() < EXACT)
    }

    /// Smaller nodes may be easier to prove. In the smallest, a single row may do.
    fn divide_after_failure(&mut self, gap: usize) -> Option<Division> {
        let problem = self.prover.node.problem;
        let division = self.branch_on_any(problem.integer_columns.iter().copied());
        self.prover.use_fixed_rows();
        if !self.prover.is_live(gap) || self.prover.board.is_stopped() {
            return None;
        }
        self.failures[gap] += 1;
        if division.is_none() || self.failures[gap] > MOST_FAILURES {
            self.prover.give_up(gap, Setback::Precision);
            return None;
        }
        division
    }
}
