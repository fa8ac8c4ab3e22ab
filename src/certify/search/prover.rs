//! The steps that rule out gaps and tighten bounds within one node. Each changes the node and writes its reason in the script.

use std::collections::VecDeque;

use super::board::{Board, Setback};
use super::exact;
use super::node::{Bound, Node};
use super::relaxation::Relaxation;
use super::script::Script;
use super::sum::Sum;
use crate::lp::{Entry, Solved};

/// Multipliers with few digits keep the file short, and nearly always do.
const COARSE: f64 = 1e-5;
const FINE: f64 = 1e-16;
/// The checker's time for a term of a sum, and for a live gap.
const CHECKING_NANOSECONDS: [usize; 2] = [40, 150];

#[derive(Clone)]
pub struct Prover<'a> {
    pub board: &'a Board,
    pub node: Node<'a>,
    pub lp: Relaxation,
    /// The last one that was added up.
    pub sum: Sum,
    pub script: Script,
    /// For the steps that the board does not know of yet.
    pub checking_nanoseconds: usize,
    /// The rows to propagate, each with its side.
    due: VecDeque<(usize, usize)>,
    is_due: Vec<[bool; 2]>,
    bounds: Vec<Bound>,
}

impl<'a> Prover<'a> {
    pub fn new(board: &'a Board, node: Node<'a>) -> Self {
        let (lp, sum, rows) = (Relaxation::new(node.problem), Sum::new(&node), node.rows.len());
        let (due, is_due) = ((0..rows).flat_map(|row| [(row, 0), (row, 1)]).collect(), vec![[true; 2]; rows]);
        Self {
            board,
            node,
            lp,
            sum,
            script: Script::default(),
            checking_nanoseconds: 0,
            due,
            is_due,
            bounds: Vec::new(),
        }
    }

    pub fn is_live(&self, gap: usize) -> bool {
        self.node.live.contains(&gap)
    }

    /// Writes the last sum down, if it rules out a gap or tightens a bound.
    pub fn use_sum(&mut self) {
        let Self { node, sum, bounds, .. } = self;
        let mut live = std::mem::take(&mut node.live);
        let before = live.len();
        live.retain(|&gap| sum.depth(node, gap) >= 0.0);
        node.live = live;
        bounds.clear();
        sum.implied_bounds(node, bounds);
        if node.live.len() < before || !bounds.is_empty() {
            let gives = if bounds.is_empty() { "" } else { " gives" };
            self.script.word("sum").terms(&sum.multipliers).word(gives).bounds(bounds).end_line();
            bounds.iter().for_each(|&bound| node.tighten(bound));
            self.count_checking(self.sum.terms + 4 * self.sum.multipliers.len(), before);
        }
    }

    pub fn count_checking(&mut self, terms: usize, gaps: usize) {
        self.checking_nanoseconds += CHECKING_NANOSECONDS[0] * terms + CHECKING_NANOSECONDS[1] * gaps;
    }

    /// Writes a sum down if exact arithmetic shows that it rules out a gap.
    pub fn use_exact_sum(&mut self, multipliers: &[Entry]) {
        let sum = exact::corrected(&self.node, multipliers, |j| self.lp.is_basic(j), &mut self.board.allow(usize::MAX));
        if let Some(sum) = sum.filter(|sum| !sum.closed.is_empty()) {
            self.script.word("sum").long_terms(&sum.multipliers).end_line();
            let terms = multipliers.iter().map(|entry| self.node.rows[entry.0 as usize].terms.len() + 4);
            self.count_checking(4 * terms.sum::<usize>(), self.node.live.len());
            self.node.live.retain(|gap| !sum.closed.contains(gap));
        }
    }

    /// Solves the LP for a gap, and uses its multipliers on all live gaps.
    pub fn solve(&mut self, gap: usize) -> Solved {
        let solved = self.lp.solve(&mut self.node, gap, true, &mut self.board.allow(usize::MAX));
        if matches!(solved, Solved::Optimal | Solved::Excluded) {
            self.sum.add_up(&self.node, self.lp.multipliers(COARSE));
            self.use_sum();
        }
        if solved == Solved::Excluded && self.is_live(gap) {
            self.insist(gap);
        }
        if solved == Solved::Excluded && self.is_live(gap) {
            // Where the LP stopped, it may pass the gap by too little.
            self.lp.solve(&mut self.node, gap, false, &mut self.board.allow(usize::MAX));
            self.insist(gap);
        }
        solved
    }

    /// Tries to rule out a gap by the LP's multipliers in full, and then corrected.
    pub fn insist(&mut self, gap: usize) {
        self.sum.add_up(&self.node, self.lp.multipliers(FINE));
        self.use_sum();
        if self.is_live(gap) {
            self.use_exact_sum(&self.sum.multipliers.clone());
        }
    }

    /// Tests in exact arithmetic each row whose columns are all fixed.
    pub fn use_fixed_rows(&mut self) {
        for (row, own) in self.node.problem.rows.iter().enumerate() {
            if own.terms.iter().all(|term| self.node.is_fixed(term.0 as usize)) {
                for side in (0..2).filter(|&side| self.node.sides_in_gaps(row)[side].is_finite()).collect::<Vec<_>>() {
                    self.use_exact_sum(&[(row as u32, [-1.0, 1.0][side])]);
                }
            }
        }
    }

    fn make_due(&mut self, row: usize, side: usize) {
        if !std::mem::replace(&mut self.is_due[row][side], true) {
            self.due.push_back((row, side));
        }
    }

    /// With fewer live gaps, the objectives have new limits.
    pub fn make_objectives_due(&mut self) {
        (0..self.node.problem.objectives()).for_each(|objective| self.make_due(objective, 1));
    }

    /// Tightens bounds by one row at a time, until none follows.
    pub fn propagate(&mut self) {
        let problem = self.node.problem;
        loop {
            while let Some(Bound { column, side, .. }) = self.node.tightened.pop() {
                // A higher lower bound with a positive coefficient presses on the row's upper side.
                let pressed = |entry: f64| usize::from((entry > 0.0) == (side == 0));
                problem.columns[column].iter().for_each(|&(row, entry)| self.make_due(row as usize, pressed(entry)));
                problem.switched[column].iter().for_each(|&row| (0..2).for_each(|side| self.make_due(row, side)));
            }
            let Some((row, side)) = self.due.pop_front() else { return };
            self.is_due[row][side] = false;
            if !self.node.live.is_empty() && self.node.sides_in_gaps(row)[side].is_finite() && !self.board.is_stopped()
            {
                self.sum.add_up(&self.node, [(row as u32, [-1.0, 1.0][side])]);
                self.use_sum();
            }
        }
    }

    /// Drops the gaps that have had a setback.
    pub fn drop_given_up(&mut self) {
        let gaps = Vec::from_iter(self.node.live.extract_if(.., |gap| self.board.setbacks[*gap].get().is_some()));
        if !gaps.is_empty() {
            self.script.word("open").indices(&gaps).end_line();
        }
    }

    pub fn give_up(&mut self, gap: usize, setback: Setback) {
        self.board.setbacks[gap].get_or_init(|| setback);
        self.drop_given_up();
    }
}
