//! The depth-first walk over a subtree, in the order in which the checker reads it.

use std::io;
use std::sync::atomic::Ordering::Relaxed;

use super::branching::Lesson;
use super::division::Division;
use super::explorer::{Explorer, Heritage};
use super::node::{Bound, Depth};
use super::script::{Mark, Part, Script, Spool};
use super::team::Team;

/// After a first child of this many nodes, its sibling is likely to be as large, and to repay cuts of its own.
const LARGE_SUBTREE: usize = 300;

#[derive(Clone)]
struct Child {
    bounds: Vec<Bound>,
    live: Vec<usize>,
    heritage: Heritage,
    /// Where its parent is.
    depth: Depth,
}

/// A second child on the path.
struct Pending {
    child: Child,
    /// The job that it has been given away as.
    job: Option<usize>,
    /// Where its parent's division stands in the script, if both children have all of the parent's gaps.
    division: Option<Mark>,
    /// The walk's count of nodes at that time.
    nodes: usize,
}

pub struct Job<'a> {
    explorer: Explorer<'a>,
    root: Child,
}

impl<'a> Job<'a> {
    pub fn whole(explorer: Explorer<'a>) -> Self {
        let node = &explorer.prover.node;
        let root =
            Child { bounds: Vec::new(), live: node.live.clone(), heritage: Heritage::default(), depth: node.depth() };
        Self { explorer, root }
    }

    pub fn run(self, number: usize, team: &Team<Self>, spool: &Spool) -> io::Result<Vec<Part>> {
        let mut walk = Walk { explorer: self.explorer, path: Vec::new(), number, team, spool, roll_call: 0, nodes: 0 };
        let mut next = Some(self.root);
        while let Some(child) = next {
            next = walk.visit(child)?;
        }
        walk.explorer.prover.script.finish(spool)
    }
}

struct Walk<'a, 'b> {
    explorer: Explorer<'a>,
    path: Vec<Pending>,
    number: usize,
    team: &'b Team<Job<'a>>,
    spool: &'b Spool,
    /// The last one that was answered.
    roll_call: usize,
    nodes: usize,
}

impl Walk<'_, '_> {
    /// Returns the next node.
    fn visit(&mut self, Child { bounds, live, mut heritage, depth }: Child) -> io::Result<Option<Child>> {
        let prover = &mut self.explorer.prover;
        prover.node.go_back(depth);
        prover.lp.drop_lost_cuts(&prover.node);
        prover.node.live = live;
        bounds.into_iter().for_each(|bound| prover.node.tighten(bound));
        self.nodes += 1;
        self.cooperate()?;
        if let Some(division) = self.explorer.explore(&mut heritage) {
            return Ok(Some(self.divide(&division, heritage)));
        }
        if self.explorer.prover.board.is_stopped() {
            self.abandon();
        }
        let script = &mut self.explorer.prover.script;
        script.word("leaf").end_line();
        while let Some(Pending { mut child, job, nodes, .. }) = self.path.pop() {
            child.heritage.has_cuts &= self.nodes - nodes < LARGE_SUBTREE;
            match job {
                Some(job) => script.insert_job(job, self.spool)?,
                None => return Ok(Some(child)),
            }
        }
        Ok(None)
    }

    fn divide(&mut self, division: &Division, heritage: Heritage) -> Child {
        let prover = &mut self.explorer.prover;
        let mark = (!matches!(division, Division::Focus(_))).then(|| prover.script.mark());
        division.write(&mut prover.script);
        let child = |bounds: Vec<Bound>, live| {
            let gap = heritage.gap.filter(|_| matches!(division, Division::Branch(_)));
            let heritage = Heritage { lesson: gap.map(|gap| Lesson::new(prover, gap, bounds[0])), ..heritage };
            Child { bounds, live, heritage, depth: prover.node.depth() }
        };
        let ([first, second], [first_gaps, second_gaps]) = (division.bounds(&prover.node), division.gaps(&prover.node));
        self.path.push(Pending { child: child(second, second_gaps), job: None, division: mark, nodes: self.nodes });
        child(first, first_gaps)
    }

    /// Gives up the live gaps. A subtree that cannot be finished for any of its gaps is also taken out of the script.
    fn abandon(&mut self) {
        let prover = &mut self.explorer.prover;
        let outermost = self.path.iter().enumerate().find(|item| item.1.division.is_some() && item.1.job.is_none());
        if let Some((place, Pending { child, division: Some(mark), .. })) = outermost {
            prover.script.rewind(*mark);
            prover.node.live.clone_from(&child.live);
            self.path.truncate(place);
        }
        if !prover.node.live.is_empty() {
            prover.script.word("open").indices(&prover.node.live).end_line();
        }
    }

    /// Reports progress, and hands the largest waiting subtree to an idle thread.
    fn cooperate(&mut self) -> io::Result<()> {
        let (prover, board) = (&self.explorer.prover, self.explorer.prover.board);
        let own = self.path.iter_mut().filter(|pending| pending.job.is_none());
        if self.team.wants_job() && !board.is_stopped() {
            if let Some(pending) = own.into_iter().next() {
                let mut explorer = self.explorer.clone();
                (explorer.prover.script, explorer.prover.checking_nanoseconds) = (Script::default(), 0);
                let (root, gaps) = (pending.child.clone(), pending.child.live.clone());
                pending.job = Some(self.team.offer(Job { explorer, root }, gaps));
            }
        } else if std::mem::replace(&mut self.roll_call, board.roll_call.load(Relaxed)) != self.roll_call {
            let gaps = own.flat_map(|pending| &pending.child.live).chain(&prover.node.live);
            self.team.report(self.number, gaps.copied().collect());
        }
        board.nodes.fetch_add(1, Relaxed);
        board.checking_nanoseconds.fetch_add(std::mem::take(&mut self.explorer.prover.checking_nanoseconds), Relaxed);
        self.explorer.prover.script.flush_if_long(self.spool)
    }
}
