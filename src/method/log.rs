//! The lines of the search log, and of the table of parts.

use std::time::Duration;

use crate::engine::{Control, Shared, lock};
use crate::front::Observer;
use crate::model::Settings;

const INTERVAL: Duration = Duration::from_secs(1);

/// A run as the log sees it.
pub struct Logged<'a> {
    pub shared: &'a Shared<'a>,
    pub control: &'a Control,
    pub settings: &'a Settings,
    pub open_regions: &'a dyn Fn() -> usize,
}

#[derive(Default)]
pub struct Log {
    has_begun: bool,
    has_told_presolve: bool,
    next_line: Duration,
}

fn size([rows, columns, integers, nonzeros]: [usize; 4]) -> String {
    format!("{rows} rows, {columns} columns ({integers} integer), {nonzeros} nonzeros")
}

impl Log {
    pub fn tick(&mut self, state: &Logged, observer: &mut dyn Observer) {
        if !state.settings.verbose {
            return;
        }
        if !std::mem::replace(&mut self.has_begun, true) {
            let model = state.shared.problem.model;
            let integers = model.columns.iter().filter(|column| column.integer).count();
            let nonzeros = model.columns.iter().map(|column| column.entries.len()).sum();
            observer.log(&format!("Model:     {}", size([model.rows.len(), model.columns.len(), integers, nonzeros])));
            self.next_line = INTERVAL;
        }
        if let Some(&presolved) = state.shared.presolved_size.get().filter(|_| !self.has_told_presolve) {
            observer.log(&format!("Presolved: {}", size(presolved)));
            observer.log("  Seconds  Outcomes  Open regions        Nodes  LP iterations  Last found by");
            self.has_told_presolve = true;
        }
        if self.has_told_presolve && state.control.elapsed() >= self.next_line {
            self.next_line = state.control.elapsed() + INTERVAL;
            observer.log(&line(state));
        }
    }

    pub fn finish(&mut self, state: &Logged, observer: &mut dyn Observer) {
        self.tick(state, observer);
        match (state.settings.verbose, self.has_told_presolve) {
            (true, true) => observer.log(&line(state)),
            (true, false) => observer.log("Presolved: infeasible"),
            (false, _) => {}
        }
        let mut tallies = state.control.tallies();
        tallies.sort_by_key(|(_, tally)| std::cmp::Reverse(tally.time));
        if state.settings.statistics {
            observer.log(&format!("{:<24}{:>11}{:>11}{:>15}{:>10}", "Part", "Calls", "Successes", "Work", "Seconds"));
        }
        for (part, tally) in tallies {
            let (calls, successes, work, seconds) =
                (tally.calls, tally.successes, tally.work, tally.time.as_secs_f64());
            observer.log(&format!("{part:<24}{calls:>11}{successes:>11}{work:>15}{seconds:>10.3}"));
        }
    }
}

fn line(state: &Logged) -> String {
    let (statistics, open) = (state.control.statistics(), (state.open_regions)());
    let outcomes = state.shared.outcome_count();
    let (seconds, nodes, iterations) = (statistics.seconds, statistics.nodes, statistics.iterations);
    let finder = lock(&state.shared.finder).unwrap_or("-");
    format!("{seconds:>9.2}{outcomes:>10}{open:>14}{nodes:>13}{iterations:>15}  {finder}")
}
