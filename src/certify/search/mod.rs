//! Finds the proof of a statement: a plain branch-and-cut tree on the model's own rows, with the objectives as rows too.
//!
//! The front is known, so there is no heuristic and no archive. A node keeps the gaps that it has not ruled out, and the duals of
//! an LP for one of them rule out its neighbours too.

mod board;
mod branching;
mod candidate;
mod cuts;
mod division;
mod exact;
mod explorer;
mod node;
mod problem;
mod prover;
mod relaxation;
mod script;
mod sum;
mod team;
mod tree;

use std::io;
use std::sync::OnceLock;
use std::sync::atomic::Ordering::Relaxed;
use std::thread;
use std::time::Duration;

use counterpoint_checker::{Gap, Statement};

pub use board::Setback;
pub use script::Text;

use board::Board;
use explorer::Explorer;
use node::Node;
use problem::Problem;
use prover::Prover;
use script::Spool;
use team::Team;
use tree::Job;

const REPORT_INTERVAL: Duration = Duration::from_millis(20);

pub struct Progress {
    pub unfinished_gaps: usize,
    pub nodes: usize,
    /// An estimate of the time that checking the proof so far will take.
    pub checking_seconds: f64,
}

pub struct Proof {
    pub text: Text,
    /// One for each gap.
    pub setbacks: Vec<Option<Setback>>,
    pub nodes: usize,
}

/// `goes_on` is called on this thread. Once it says no, the gaps that are left are given up.
pub fn prove(
    statement: &Statement,
    gaps: &[Gap],
    threads: usize,
    mut goes_on: impl FnMut(Progress) -> bool,
) -> io::Result<Proof> {
    let (problem, board, spool) = (Problem::new(statement, gaps), Board::new(gaps.len()), Spool::new());
    let team = Team::new();
    team.offer(Job::whole(Explorer::new(Prover::new(&board, Node::root(&problem)))), (0..gaps.len()).collect());
    let mut report = |unfinished_gaps| {
        let checking_seconds = 1e-9 * board.checking_nanoseconds.load(Relaxed) as f64;
        if !goes_on(Progress { unfinished_gaps, nodes: board.nodes.load(Relaxed), checking_seconds }) {
            board.stop();
        }
        board.roll_call.fetch_add(1, Relaxed);
    };
    report(gaps.len());
    let work = || team.work(&board, |number, job: Job| job.run(number, &team, &spool));
    thread::scope(|scope| {
        // The system may refuse threads, and one is enough.
        let spawn = || thread::Builder::new().spawn_scoped(scope, work);
        let workers = Vec::from_iter([spawn()?].into_iter().chain((1..threads).map_while(|_| spawn().ok())));
        while let Some(unfinished_gaps) = team.wait(REPORT_INTERVAL) {
            report(unfinished_gaps);
        }
        // A scope alone does not wait for a thread to leave the library, which a host may then unload.
        workers.into_iter().for_each(|worker| _ = worker.join());
        io::Result::Ok(())
    })?;
    let scripts = team.finish()?;
    let setbacks = board.setbacks.into_iter().map(OnceLock::into_inner).collect();
    Ok(Proof { text: Text::join(spool, &scripts), setbacks, nodes: board.nodes.into_inner() })
}
