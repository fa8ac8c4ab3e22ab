//! A solve of one objective that a limit only suspends, so that the next call continues the same tree.
//!
//! The search keeps its state on its stack, so it gets a thread of its own. That thread runs only during a call.

use std::ops::ControlFlow;
use std::sync::Arc;
use std::sync::mpsc::{Receiver, RecvTimeoutError, Sender, channel};
use std::thread::{Builder, JoinHandle};
use std::time::{Duration, Instant};

use super::{Outset, Session};
use crate::capi::fault::{Kind, Result};
use crate::engine::Slice;
use crate::front::{Cancel, Front, Observer, Solution, Status, WarmStart};
use crate::method::Run;
use crate::model::{Engine, Error, Model, Settings};

const STACK_BYTES: usize = 16 << 20;
/// How often the waiting caller looks for a cancel.
const POLL: Duration = Duration::from_millis(10);

/// The search that a limit has stopped, if any. A copy of a handle starts with none.
#[derive(Default)]
pub struct Held(Option<Resumable>);

impl Clone for Held {
    fn clone(&self) -> Self {
        Self::default()
    }
}

enum News {
    /// The best solution when a slice ended.
    Held(Front),
    Ended(std::result::Result<Front, Error>),
}

struct Resumable {
    /// What is being solved. The settings are without their limits.
    task: Arc<(Model, Settings)>,
    slice: Arc<Slice>,
    cancel: Cancel,
    /// Wakes the thread. Closing it does so for good.
    go_on: Option<Sender<()>>,
    news: Receiver<News>,
    thread: Option<JoinHandle<()>>,
    process: u32,
    /// As of the last slice's end.
    front: Front,
    /// The handle's, as that slice left it. A caller who sets another asks for a search from there.
    warm_start: Option<WarmStart>,
    seconds: f64,
}

/// On the search's thread, passes on the end of a slice and waits for the next.
struct Holder {
    slice: Arc<Slice>,
    news: Sender<News>,
    go_on: Receiver<()>,
}

impl Observer for Holder {
    fn checkpoint(&mut self, front: &Front) -> ControlFlow<()> {
        let status = self.slice.end(front.statistics.nodes).unwrap_or(Status::Partial);
        let is_wanted =
            self.news.send(News::Held(Front { status, ..front.clone() })).is_ok() && self.go_on.recv().is_ok();
        if is_wanted { ControlFlow::Continue(()) } else { ControlFlow::Break(()) }
    }
}

impl Resumable {
    /// It waits for its first slice. None if the system has no thread to give.
    fn new(model: Model, settings: Settings, warm_start: WarmStart) -> Option<Self> {
        let (task, slice, cancel) = (Arc::new((model, settings)), Arc::<Slice>::default(), Cancel::new());
        let ((tell, news), (go_on, woken)) = (channel(), channel());
        let mut holder = Holder { slice: slice.clone(), news: tell, go_on: woken };
        let (its_task, its_slice, its_cancel) = (task.clone(), slice.clone(), cancel.clone());
        let search = move || {
            let Ok(()) = holder.go_on.recv() else { return };
            let run = Run::new(&its_task.0, &its_task.1).cancel(&its_cancel).warm_start(&warm_start);
            let result = run.in_slices(its_slice).observer(&mut holder).solve();
            let _ = holder.news.send(News::Ended(result));
        };
        let thread = Some(Builder::new().stack_size(STACK_BYTES).spawn(search).ok()?);
        let (go_on, process) = (Some(go_on), std::process::id());
        Some(Self {
            task,
            slice,
            cancel,
            go_on,
            news,
            thread,
            process,
            front: Front::default(),
            warm_start: None,
            seconds: 0.0,
        })
    }

    /// A forked child has the handle, but not its thread.
    fn is_alive(&self) -> bool {
        self.process == std::process::id()
    }

    /// Returns the result so far, and whether the search can go on from there.
    fn take_slice(&mut self, limits: &Settings, cancel: &Cancel) -> Result<(Front, bool)> {
        let (began, nodes) = (Instant::now(), self.front.statistics.nodes);
        self.slice.begin(limits.time_limit, limits.node_limit.map(|more| nodes.saturating_add(more)));
        self.go_on.iter().for_each(|go_on| _ = go_on.send(()));
        let (mut front, is_held) = loop {
            match self.news.recv_timeout(POLL) {
                Ok(News::Held(front)) => break (front, true),
                Ok(News::Ended(result)) => break (result?, false),
                Err(RecvTimeoutError::Timeout) if cancel.is_cancelled() => self.slice.cut_short(Status::Cancelled),
                Err(RecvTimeoutError::Timeout) => {}
                Err(RecvTimeoutError::Disconnected) => {
                    return Err(Kind::Internal.because("internal error: the search failed"));
                }
            }
        };
        self.seconds += began.elapsed().as_secs_f64();
        front.statistics.seconds = self.seconds;
        if is_held {
            front.warm_start.solutions = front.outcomes.iter().map(|outcome| outcome.solution.clone()).collect();
        }
        self.front = front.clone();
        Ok((front, is_held))
    }
}

impl Drop for Resumable {
    fn drop(&mut self) {
        let (go_on, thread) = (self.go_on.take(), self.thread.take());
        if !self.is_alive() {
            return std::mem::forget((go_on, thread));
        }
        self.cancel.cancel();
        self.slice.begin(None, None);
        drop(go_on);
        thread.into_iter().for_each(|thread| _ = thread.join());
    }
}

impl Session {
    /// As [`Session::solve`] for one objective, but a time or node limit keeps the search, if `keeps_search`. A warm solve of
    /// the same model under the same settings goes on with it, and its limits count from there.
    pub fn solve_in_slices(&mut self, settings: &Settings, outset: Outset, keeps_search: bool) -> Result<()> {
        self.whole_model()?;
        // A search that is suspended inside Cbc would block Cbc for every other handle.
        let unlimited = Settings { time_limit: None, node_limit: None, engine: Engine::Native, ..settings.clone() };
        let is_warm = matches!(outset, Outset::Warm) && settings.warm_start;
        let may_slice = settings.engine != Engine::Cbc && !self.is_followed();
        let earlier = self.held.0.take().filter(|search| is_warm && may_slice && self.can_go_on(search, &unlimited));
        let has_limit = settings.time_limit.is_some() || settings.node_limit.is_some();
        let begin = || Resumable::new(self.model.clone(), unlimited, self.warm_start_for(settings, &outset));
        let Some(mut search) = earlier.or_else(|| (keeps_search && has_limit && may_slice).then(begin)?) else {
            return self.solve(settings, outset, None);
        };
        self.cancel.reset();
        let (front, is_held) = search.take_slice(settings, &self.cancel)?;
        self.accept(front);
        search.warm_start.clone_from(&self.warm_start);
        (self.held.0, self.hint, self.start_report) = (is_held.then_some(search), None, None);
        Ok(())
    }

    /// Whether a solve has callbacks, a checkpoint or starts to attend to, which it does on the caller's thread.
    fn is_followed(&self) -> bool {
        !self.listeners.is_empty() || self.checkpoint.is_some() || !self.starts.is_empty()
    }

    fn can_go_on(&self, search: &Resumable, settings: &Settings) -> bool {
        let is_unchanged =
            search.task.1 == *settings && search.task.0 == self.model && search.warm_start == self.warm_start;
        is_unchanged && search.is_alive() && !self.has_better_hint(search)
    }

    /// Only a new search can take in a solution from the caller.
    fn has_better_hint(&self, search: &Resumable) -> bool {
        let cost = |solution: &Solution| self.first_objective().sense.sign() * self.point(solution).value;
        let best = search.front.outcomes.first().map_or(f64::INFINITY, |outcome| cost(&outcome.solution));
        self.hint.as_ref().is_some_and(|hint| cost(hint) < best)
    }
}
