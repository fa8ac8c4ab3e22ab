//! The text that SYMPHONY's solve of a front prints, and that scripts parse.

use std::ops::ControlFlow;

use super::console::print;
use super::report::{SOLUTION_FOUND, boxed, column_names, nonzeros, status_text, why_no_solution};
use crate::front::{Front, Observer, Outcome, Solution, Status, WeightRange};
use crate::model::Model;

/// `text` between double rules.
fn headline(text: &str) -> String {
    let rule = "*".repeat(51);
    format!("{rule}\n{rule}\n{text}\n{rule}\n{rule}\n\n")
}

/// Prints a solve of the front as it goes, and its result.
pub struct Commentary {
    verbosity: i32,
    signs: [f64; 2],
    names: Vec<String>,
    subproblems: usize,
    /// The outcomes whose solutions are printed already.
    shown: Vec<Vec<f64>>,
}

impl Observer for Commentary {
    fn subproblem(&mut self, weights: &[f64]) {
        let digits = if self.subproblems < 2 && weights.contains(&0.0) { 1 } else { 6 };
        self.subproblems += 1;
        print(&headline(&format!("Now solving with gamma = {:.digits$} tau = {:.digits$} ", weights[0], weights[1])));
    }

    fn utopia(&mut self, values: &[f64]) {
        let (first, second) = (values[0] + 0.0, values[1] + 0.0);
        let indent = " ".repeat(17);
        print(&headline(&format!(
            "Utopia point has first  objective value {first:.3}\n{indent}second objective value {second:.3}"
        )));
    }

    fn outcome(&mut self, outcome: &Outcome) -> ControlFlow<()> {
        if self.verbosity >= -1 {
            print(&self.solution(Status::Optimal, &outcome.values, &outcome.solution));
            self.shown.push(outcome.values.clone());
        }
        ControlFlow::Continue(())
    }
}

/// A point of the final list.
struct Listed<'a> {
    values: &'a [f64],
    solution: &'a Solution,
    proven: bool,
    range: Option<WeightRange>,
}

impl Commentary {
    pub fn new(model: &Model, verbosity: i32) -> Self {
        let signs = [0, 1].map(|objective| model.objectives()[objective].sense.sign());
        let names = if verbosity >= 0 { column_names(model) } else { Vec::new() };
        Self { verbosity, signs, names, subproblems: 0, shown: Vec::new() }
    }

    fn minimised(&self, values: &[f64]) -> [f64; 2] {
        [0, 1].map(|objective| self.signs[objective] * values[objective] + 0.0)
    }

    fn solution(&self, status: Status, values: &[f64], solution: &Solution) -> String {
        let ([first, second], status) = (self.minimised(values), boxed(52, &[status_text(status)]));
        let columns = if self.verbosity >= 0 { nonzeros(&self.names, solution) } else { String::new() };
        format!("{status}{SOLUTION_FOUND}First Objective: {first:.10}\nSecond Objective: {second:.10}\n{columns}")
    }

    /// The outcomes, and the attained ends of the segments, in order.
    fn points<'a>(&self, front: &'a Front) -> Vec<Listed<'a>> {
        let outcomes = front.outcomes.iter().map(|outcome| Listed {
            values: &outcome.values,
            solution: &outcome.solution,
            proven: outcome.proven,
            range: outcome.weight_range,
        });
        let ends = front.segments.iter().flat_map(|segment| {
            let end = |values: &'a [f64], solution| Listed { values, solution, proven: segment.proven, range: None };
            let from = (!segment.from_open).then(|| end(&segment.from, &segment.from_solution));
            from.into_iter().chain((!segment.to_open).then(|| end(&segment.to, &segment.to_solution)))
        });
        let mut points: Vec<_> = outcomes.chain(ends).collect();
        points.sort_by(|a, b| self.minimised(a.values)[0].total_cmp(&self.minimised(b.values)[0]));
        // Two segments that meet each carry the breakpoint, equal but for rounding.
        let close = |(a, b): (&f64, &f64)| (a - b).abs() <= 1e-9 * a.abs().max(1.0);
        points.dedup_by(|a, b| a.range.is_none() && a.values.iter().zip(b.values).all(close));
        points
    }

    /// The Chebyshev weight at which point `index` gives way to the next.
    fn breakpoint(&self, points: &[Listed], index: usize) -> f64 {
        let Some(next) = points.get(index + 1) else { return 0.0 };
        let height = self.minimised(points[index].values)[1] - self.minimised(points[points.len() - 1].values)[1];
        let width = self.minimised(next.values)[0] - self.minimised(points[0].values)[0];
        if height > 0.0 { height / (height + width) } else { 0.0 }
    }

    /// Prints the solutions not yet shown, and the list of points.
    pub fn conclude(mut self, front: &Front, supported: bool) {
        let points = self.points(front);
        let mut text = String::new();
        if self.verbosity >= -1 {
            let order = |a: &[f64], b: &[f64]| a[0].total_cmp(&b[0]).then(a[1].total_cmp(&b[1]));
            self.shown.sort_by(|a, b| order(a, b));
            for point in
                points.iter().filter(|point| self.shown.binary_search_by(|shown| order(shown, point.values)).is_err())
            {
                text += &self.solution(
                    if point.proven { Status::Optimal } else { front.status },
                    point.values,
                    point.solution,
                );
            }
        }
        let kind = if supported { "supported" } else { "non-dominated" };
        text += &verdict(front, kind, &points);
        text += &headline(&format!("Displaying {kind} solution values and breakpoints"));
        let mut high = 1.0;
        for (index, point) in points.iter().enumerate() {
            let low = point.range.map_or_else(|| self.breakpoint(&points, index), |range| range.low);
            let (first, second) = (point.values[0] + 0.0, point.values[1] + 0.0);
            text += &format!("First Objective: {first:.3} Second Objective: {second:.3} Range: {low:.6} - {high:.6}\n");
            high = low;
        }
        print(&(text + &segments(front)));
    }
}

/// How the run ended, and its statistics.
fn verdict(front: &Front, kind: &str, points: &[Listed]) -> String {
    let mut text = String::new();
    if status_text(front.status) != status_text(Status::Optimal) {
        text += &boxed(52, &[status_text(front.status)]);
        text.extend(points.is_empty().then(|| why_no_solution(front.status)));
    }
    text.extend(front.message.iter().map(|message| format!("{message}\n")));
    let complete = if matches!(front.status, Status::Complete | Status::Supported) { "complete " } else { "" };
    text += &boxed(56, &[&format!("Found {complete}set of {kind} solutions!!!!!!!"), "Now displaying stats..."]);
    let (seconds, subproblems) = (front.statistics.seconds, front.statistics.subproblems);
    text += &format!("Total WallClock Time         {seconds:.3}\n\nNumber of subproblems solved: {subproblems}\n");
    text += &format!("Number of solutions found: {}\n", points.len());
    let unproven = points.iter().filter(|point| !point.proven).count();
    text.extend((unproven > 0).then(|| format!("Not proven non-dominated: {unproven}\n")));
    if front.status.stopped_early() || front.status == Status::Approximate {
        let gap = front.front_gap.map_or("unknown".into(), |gap| format!("{:.3}", 100.0 * gap));
        text += &format!("Front Gap Percentage:        {gap}\n");
    }
    text + "\n"
}

fn segments(front: &Front) -> String {
    if front.segments.is_empty() {
        return String::new();
    }
    let end = |values: &[f64], open| {
        format!("({:.3}, {:.3}){}", values[0] + 0.0, values[1] + 0.0, if open { " open" } else { "" })
    };
    let lines: String = (front.segments.iter())
        .map(|segment| {
            format!("Segment from {} to {}\n", end(&segment.from, segment.from_open), end(&segment.to, segment.to_open))
        })
        .collect();
    format!("\nThe front is continuous: these segments join the points above. An open end is dominated.\n{lines}")
}
