//! The search log, and the table of statistics for each part of the engine.

use std::time::Duration;

use super::state::RunState;
use crate::engine::lock;
use crate::front::Observer;

const INTERVAL: Duration = Duration::from_secs(1);

#[derive(Default)]
pub struct Log {
    has_begun: bool,
    has_logged_presolve: bool,
    next_line: Duration,
}

fn size([rows, columns, integers, nonzeros]: [usize; 4]) -> String {
    format!("{rows} rows, {columns} columns ({integers} integer), {nonzeros} nonzeros")
}

impl Log {
    pub fn tick(&mut self, run: &RunState, open_regions: &dyn Fn() -> usize, observer: &mut dyn Observer) {
        if !run.settings.verbose {
            return;
        }
        if !std::mem::replace(&mut self.has_begun, true) {
            let model = run.problem.model;
            let integers = model.columns.iter().filter(|column| column.integer).count();
            let nonzeros = model.columns.iter().map(|column| column.entries.len()).sum();
            observer.log(&format!("Model:     {}", size([model.rows.len(), model.columns.len(), integers, nonzeros])));
            self.next_line = INTERVAL;
        }
        if let Some(&presolved) = run.shared.presolved_size.get().filter(|_| !self.has_logged_presolve) {
            observer.log(&format!("Presolved: {}", size(presolved)));
            observer.log("  Seconds  Outcomes  Open regions        Nodes  LP iterations  Last found by");
            self.has_logged_presolve = true;
        }
        if self.has_logged_presolve && run.control.elapsed() >= self.next_line {
            self.next_line = run.control.elapsed() + INTERVAL;
            observer.log(&line(run, open_regions()));
        }
    }

    pub fn finish(&mut self, run: &RunState, open_regions: usize, observer: &mut dyn Observer) {
        self.tick(run, &|| open_regions, observer);
        match (run.settings.verbose, self.has_logged_presolve) {
            (true, true) => observer.log(&line(run, open_regions)),
            (true, false) => observer.log("Presolved: infeasible"),
            (false, _) => {}
        }
        let mut tallies = run.control.tallies();
        tallies.sort_by_key(|(_, tally)| std::cmp::Reverse(tally.time));
        if run.settings.statistics {
            observer.log(&format!("{:<24}{:>11}{:>11}{:>15}{:>10}", "Part", "Calls", "Successes", "Work", "Seconds"));
        }
        for (part, tally) in tallies {
            let (calls, successes, work, seconds) =
                (tally.calls, tally.successes, tally.work, tally.time.as_secs_f64());
            observer.log(&format!("{part:<24}{calls:>11}{successes:>11}{work:>15}{seconds:>10.3}"));
        }
    }
}

fn line(run: &RunState, open: usize) -> String {
    let (statistics, outcomes) = (run.control.statistics(), run.shared.outcome_count());
    let (seconds, nodes, iterations) = (statistics.seconds, statistics.nodes, statistics.iterations);
    let finder = lock(&run.shared.finder).unwrap_or("-");
    format!("{seconds:>9.2}{outcomes:>10}{open:>14}{nodes:>13}{iterations:>15}  {finder}")
}
