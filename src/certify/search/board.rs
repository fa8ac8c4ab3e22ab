//! What all threads of a search read and write.

use std::sync::OnceLock;
use std::sync::atomic::{AtomicBool, AtomicUsize, Ordering::Relaxed};

use crate::lp::{Client, Pace};

/// For one factorisation of the interior point method. The work is about five seconds.
const MOST_BYTES: usize = 1 << 30;
const MOST_UNSTOPPABLE_WORK: usize = 10_000_000_000;

/// Why a gap was given up before the time ran out.
#[derive(Clone)]
pub enum Setback {
    /// This solution lies in it.
    Missed(Vec<f64>),
    /// The LP's answers could not be made exact.
    Precision,
}

#[derive(Default)]
pub struct Board {
    is_stopped: AtomicBool,
    /// Counts the requests for a report of progress.
    pub roll_call: AtomicUsize,
    pub nodes: AtomicUsize,
    /// An estimate of the time that checking the proof so far will take.
    pub checking_nanoseconds: AtomicUsize,
    /// One for each gap.
    pub setbacks: Vec<OnceLock<Setback>>,
}

impl Board {
    pub fn new(gaps: usize) -> Self {
        Self { setbacks: (0..gaps).map(|_| OnceLock::new()).collect(), ..Self::default() }
    }

    pub fn stop(&self) {
        self.is_stopped.store(true, Relaxed);
    }

    pub fn is_stopped(&self) -> bool {
        self.is_stopped.load(Relaxed)
    }

    /// Lets a solve take so many iterations, unless the search is stopped.
    pub fn allow(&self, iterations: usize) -> impl Client<Point = Vec<f64>> {
        Allowance { board: self, iterations }
    }
}

struct Allowance<'a> {
    board: &'a Board,
    iterations: usize,
}

impl Pace for Allowance<'_> {
    fn iterate(&mut self, _work: usize) -> bool {
        self.iterations = self.iterations.saturating_sub(1);
        self.iterations > 0 && !self.board.is_stopped()
    }
}

impl Client for Allowance<'_> {
    type Point = Vec<f64>;

    /// The point only suggests a basis.
    fn accept(&mut self, values: Vec<f64>) -> Option<Vec<f64>> {
        Some(values)
    }

    fn can_afford(&self, bytes: usize, work: usize) -> bool {
        bytes <= MOST_BYTES && work <= MOST_UNSTOPPABLE_WORK
    }
}
