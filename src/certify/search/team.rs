//! The jobs of a search. A job is a subtree, and a thread with none waits for another to give one up.

use std::collections::HashSet;
use std::io;
use std::panic::{AssertUnwindSafe, catch_unwind, resume_unwind};
use std::sync::atomic::{AtomicBool, Ordering::Relaxed};
use std::sync::{Condvar, Mutex, MutexGuard, PoisonError};
use std::thread;
use std::time::Duration;

use super::board::Board;
use super::script::Part;
use crate::engine::lock;

struct Jobs<T> {
    waiting: Vec<(usize, T)>,
    unfinished: usize,
    idle_threads: usize,
    scripts: Vec<Vec<Part>>,
    /// For each job, the gaps that it has yet to finish, as last reported.
    gaps: Vec<Vec<usize>>,
    /// What a job failed with, or panicked with.
    failure: Option<thread::Result<io::Error>>,
}

pub struct Team<T> {
    jobs: Mutex<Jobs<T>>,
    news: Condvar,
    /// Whether more threads wait than jobs do.
    wants_job: AtomicBool,
}

impl<T> Team<T> {
    pub fn new() -> Self {
        let (waiting, scripts, gaps) = Default::default();
        let jobs = Jobs { waiting, unfinished: 0, idle_threads: 0, scripts, gaps, failure: None };
        Self { jobs: Mutex::new(jobs), news: Condvar::new(), wants_job: AtomicBool::new(false) }
    }

    fn jobs(&self) -> MutexGuard<'_, Jobs<T>> {
        lock(&self.jobs)
    }

    pub fn wants_job(&self) -> bool {
        self.wants_job.load(Relaxed)
    }

    /// Returns the job's number.
    pub fn offer(&self, job: T, gaps: Vec<usize>) -> usize {
        let mut jobs = self.jobs();
        let number = jobs.scripts.len();
        jobs.scripts.push(Vec::new());
        jobs.gaps.push(gaps);
        jobs.waiting.push((number, job));
        jobs.unfinished += 1;
        self.wants_job.store(jobs.idle_threads > jobs.waiting.len(), Relaxed);
        self.news.notify_all();
        number
    }

    pub fn report(&self, job: usize, gaps: Vec<usize>) {
        self.jobs().gaps[job] = gaps;
    }

    /// Does jobs until all are finished.
    pub fn work(&self, board: &Board, run: impl Fn(usize, T) -> io::Result<Vec<Part>>) {
        let mut jobs = self.jobs();
        while jobs.unfinished > 0 {
            let Some((number, job)) = jobs.waiting.pop() else {
                jobs.idle_threads += 1;
                self.wants_job.store(true, Relaxed);
                jobs = self.news.wait(jobs).unwrap_or_else(PoisonError::into_inner);
                jobs.idle_threads -= 1;
                continue;
            };
            drop(jobs);
            // A job that was never finished would keep the others waiting for ever.
            let script = catch_unwind(AssertUnwindSafe(|| run(number, job)));
            jobs = self.jobs();
            match script {
                Ok(Ok(script)) => jobs.scripts[number] = script,
                Ok(Err(error)) => _ = jobs.failure.get_or_insert(Ok(error)),
                Err(panic) => _ = jobs.failure.get_or_insert(Err(panic)),
            }
            if jobs.failure.is_some() {
                board.stop();
            }
            jobs.gaps[number] = Vec::new();
            jobs.unfinished -= 1;
            self.news.notify_all();
        }
    }

    /// The script of each job.
    pub fn finish(self) -> io::Result<Vec<Vec<Part>>> {
        let jobs = self.jobs.into_inner().unwrap_or_else(PoisonError::into_inner);
        jobs.failure.map_or(Ok(jobs.scripts), |failure| Err(failure.unwrap_or_else(|panic| resume_unwind(panic))))
    }

    /// Waits that long, and returns how many gaps are unfinished. None as soon as all jobs are done.
    pub fn wait(&self, interval: Duration) -> Option<usize> {
        let waited = self.news.wait_timeout_while(self.jobs(), interval, |jobs| jobs.unfinished > 0);
        let jobs = waited.unwrap_or_else(PoisonError::into_inner).0;
        (jobs.unfinished > 0).then(|| HashSet::<&usize>::from_iter(jobs.gaps.iter().flatten()).len())
    }
}
