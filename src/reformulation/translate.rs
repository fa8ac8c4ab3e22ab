//! Maps solutions and fronts between a model and its linear form: lifting adds the helper columns, projecting drops them.

use std::ops::ControlFlow;
use std::time::Duration;

use foldhash::HashSet;

use super::{Excess, Helper, Reformulation};
use crate::front::{Front, Observer, Outcome, Progress, Solution, Start, StartReport, WarmStart};

/// Delimits a helper row's name. No name from a file or from C contains it.
const MARK: char = '\0';

/// The name for a helper row: what violating it means, in the model's terms.
pub fn fault(meaning: String) -> String {
    format!("{MARK}{meaning}{MARK}")
}

/// A reason from a report on starts, with any helper row and its numbers replaced by their meaning.
fn reworded(reason: &str) -> String {
    let parts =
        reason.split_once(&format!("row '{MARK}")).and_then(|(head, rest)| Some((head, rest.split_once(MARK)?)));
    let Some((head, (meaning, rest))) = parts else { return reason.into() };
    format!("{head}{meaning}{}", rest.find(';').map_or("", |cause| &rest[cause..]))
}

impl Reformulation {
    /// A value for each binary helper that is feasible for all of `solutions` at once, if any is.
    fn helper_values(&self, solutions: &[&Solution]) -> Vec<(usize, f64)> {
        let size = |column: usize| solutions.iter().map(|solution| solution.value(column).abs()).fold(0.0, f64::max);
        let mut losers = HashSet::default();
        for members in &self.overlapping_sets {
            let largest = members.iter().rev().max_by(|&&a, &&b| size(a).total_cmp(&size(b)));
            losers.extend(members.iter().filter(|&member| Some(member) != largest).copied());
        }
        let mut values: Vec<(usize, f64)> = Vec::with_capacity(self.linear.columns.len() - self.columns);
        for (first, helper) in &self.helpers {
            match helper {
                Helper::Switch { column, threshold } => values.push((*first, f64::from(size(*column) > *threshold))),
                Helper::Complement(column) => values.push((*first, f64::from(size(*column) < 0.5))),
                Helper::Member(column) => values.push((*first, f64::from(!losers.contains(column)))),
                Helper::Sum(terms) => {
                    let value = |&term: &usize| values[values.partition_point(|known| known.0 < term)].1;
                    values.push((*first, terms.iter().map(value).sum()));
                }
                Helper::Windows { members, width } => {
                    let sizes: Vec<f64> = members.iter().map(|&column| size(column)).collect();
                    let held: Vec<f64> = sizes.windows(*width).map(|window| window.iter().sum()).collect();
                    let best = (0..held.len()).max_by(|&a, &b| held[a].total_cmp(&held[b]));
                    values.extend((0..held.len()).map(|window| (first + window, f64::from(Some(window) == best))));
                }
            }
        }
        values
    }

    /// A column index that is out of range for the model stays out of range for the linear form.
    fn lift_entries(&self, entries: impl Iterator<Item = (usize, f64)>, helpers: &[(usize, f64)]) -> Vec<(usize, f64)> {
        let moved = |column: usize| if column < self.columns { column } else { column.max(self.linear.columns.len()) };
        let mut entries =
            Vec::from_iter(entries.map(|(column, value)| (moved(column), value)).chain(helpers.iter().copied()));
        if !self.excesses.is_empty() {
            let known = Solution::from_nonzeros(entries.iter().copied());
            for (gate, Excess { terms, side, limit }) in self.linear.gates.iter().zip(&self.excesses) {
                let sum: f64 = terms.iter().map(|&(column, factor)| factor * known.value(column)).sum();
                entries.push((gate.slack, known.value(gate.switch) * (side.sign() * (sum - limit)).max(0.0)));
            }
        }
        entries
    }

    pub fn lift(&self, solution: &Solution) -> Solution {
        Solution::from_nonzeros(self.lift_entries(solution.nonzeros(), &self.helper_values(&[solution])))
    }

    pub fn lift_start(&self, start: &Start) -> Start {
        let helpers = self.helper_values(&[&Solution::from_nonzeros(start.values.iter().copied())]);
        Start::new(start.name.clone(), self.lift_entries(start.values.iter().copied(), &helpers))
    }

    pub fn lift_warm_start(&self, warm_start: &WarmStart) -> WarmStart {
        let solutions = warm_start.solutions.iter().map(|solution| self.lift(solution)).collect();
        WarmStart { solutions, ..warm_start.clone() }
    }

    pub fn lift_front(&self, front: &Front) -> Front {
        let mut front = front.clone();
        front.outcomes.iter_mut().for_each(|outcome| outcome.solution = self.lift(&outcome.solution));
        for segment in &mut front.segments {
            let helpers = self.helper_values(&[&segment.from_solution, &segment.to_solution]);
            for end in [&mut segment.from_solution, &mut segment.to_solution] {
                *end = Solution::from_nonzeros(self.lift_entries(end.nonzeros(), &helpers));
            }
        }
        front
    }

    fn project(&self, solution: &Solution) -> Solution {
        Solution::from_nonzeros(solution.nonzeros().take_while(|entry| entry.0 < self.columns))
    }

    pub fn project_front(&self, mut front: Front) -> Front {
        let ends = front.segments.iter_mut().flat_map(|segment| [&mut segment.from_solution, &mut segment.to_solution]);
        let points = front.outcomes.iter_mut().map(|outcome| &mut outcome.solution);
        points
            .chain(ends)
            .chain(&mut front.warm_start.solutions)
            .for_each(|solution| *solution = self.project(solution));
        front.warm_start.columns.truncate(self.columns);
        front.warm_start.rows.truncate(self.rows);
        front
    }
}

/// Tells an observer of the model what a run on its linear form reports.
pub struct Relay<'a, 'o> {
    pub form: &'a Reformulation,
    pub observer: &'o mut dyn Observer,
}

impl Observer for Relay<'_, '_> {
    fn progress(&mut self, progress: &Progress) -> ControlFlow<()> {
        self.observer.progress(progress)
    }

    fn outcome(&mut self, outcome: &Outcome) -> ControlFlow<()> {
        self.observer.outcome(&Outcome { solution: self.form.project(&outcome.solution), ..outcome.clone() })
    }

    fn subproblem(&mut self, weights: &[f64]) {
        self.observer.subproblem(weights);
    }

    fn starts(&mut self, report: &StartReport) {
        let [repaired, rejected] =
            [&report.repaired, &report.rejected].map(|reasons| reasons.iter().map(|reason| reworded(reason)).collect());
        self.observer.starts(&StartReport { repaired, rejected, ..report.clone() });
    }

    fn utopia(&mut self, values: &[f64]) {
        self.observer.utopia(values);
    }

    fn log(&mut self, line: &str) {
        self.observer.log(line);
    }

    fn checkpoint_interval(&self) -> Option<Duration> {
        self.observer.checkpoint_interval()
    }

    fn checkpoint(&mut self, front: &Front) -> ControlFlow<()> {
        self.observer.checkpoint(&self.form.project_front(front.clone()))
    }
}
