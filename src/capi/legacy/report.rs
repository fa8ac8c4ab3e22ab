//! The text that SYMPHONY's solve of one objective prints, and that scripts parse.

use crate::front::{Front, Solution, Status};
use crate::model::Model;

pub fn banner() -> String {
    let version = env!("CARGO_PKG_VERSION");
    format!("\n==  Counterpoint {version}, with the interface of the SYMPHONY MILP Solver \n==  Version: 5.6.17 \n\n")
}

/// `lines` between stars, in a box `width` wide.
pub(super) fn boxed(width: usize, lines: &[&str]) -> String {
    let (rule, inner) = ("*".repeat(width), width - 4);
    let lines: String = lines.iter().map(|line| format!("* {line:inner$} *\n")).collect();
    format!("\n{rule}\n{lines}{rule}\n\n")
}

pub(super) fn status_text(status: Status) -> &'static str {
    match status {
        Status::Complete | Status::Optimal | Status::Supported | Status::Approximate => "Optimal Solution Found",
        Status::Infeasible => "Problem Infeasible",
        Status::Unbounded => "Relaxation Unbounded",
        Status::TimeLimit => "Time Limit Reached",
        Status::NodeLimit => "Node Limit Reached",
        Status::MemoryLimit => "Memory Limit Reached",
        Status::GapLimit => "Target Gap Achieved",
        Status::FirstFeasible => "Stopping After Finding First Feasible Solution",
        Status::Cancelled | Status::Partial | Status::CallbackFailed => "Abort Requested",
        Status::Unproven => "Terminated Without Proof",
    }
}

pub(super) fn why_no_solution(status: Status) -> &'static str {
    match status {
        Status::Infeasible => "The problem is infeasible!\nNo Solution Found\n\n",
        Status::Unbounded => "The problem is unbounded!\n\n",
        _ => "No Solution Found\n\n",
    }
}

/// The names of the columns, or none if the model names none.
pub(super) fn column_names(model: &Model) -> Vec<String> {
    let named = model.columns().iter().any(|column| !column.name.is_empty());
    if named { crate::format::column_labels(model).into_iter().map(Into::into).collect() } else { Vec::new() }
}

pub(super) fn nonzeros(names: &[String], solution: &Solution) -> String {
    if solution.nonzeros().len() == 0 {
        return "All columns are zero in the solution!\n\n".into();
    }
    let line = |(column, value): (usize, f64)| match names.get(column) {
        Some(name) => format!("{name:50} {value:10.10}\n"),
        None => format!("{column:7} {value:10.10}\n"),
    };
    let (rule, heading) = ("+".repeat(51), if names.is_empty() { "User indices" } else { "Column names" });
    let lines: String = solution.nonzeros().map(line).collect();
    format!("{rule}\n{heading} and values of nonzeros in the solution\n{rule}\n{lines}\n")
}

pub(super) const SOLUTION_FOUND: &str = "Solution Found: Node 0, Level 0\n";

fn statistics(front: &Front, sign: f64) -> String {
    let (seconds, nodes) = (front.statistics.seconds, front.statistics.nodes);
    let mut text = format!(
        "  Total Wallclock Time         {seconds:.3}\n\n\
         Number of created nodes :       {nodes}\nNumber of analyzed nodes:       {nodes}\n\n"
    );
    if !matches!(front.status, Status::Optimal | Status::Infeasible | Status::Unbounded) {
        let (value, bound) = (front.outcomes.first().map(|outcome| outcome.values[0]), front.bound);
        let (upper, lower) = if sign > 0.0 { (value, bound) } else { (bound, value) };
        text.extend(upper.map(|upper| format!("Current Upper Bound:         {upper:.10}\n")));
        text.extend(lower.map(|lower| format!("Current Lower Bound:         {lower:.10}\n")));
        text.extend(upper.and(lower).map(|_| format!("Gap Percentage:              {:.3}\n", 100.0 * front.gap)));
        text += "\n";
    }
    text
}

/// The report of a solve of one objective, for a verbosity of -1 or more.
pub fn single(model: &Model, front: &Front, verbosity: i32) -> String {
    let mut text = boxed(52, &[status_text(front.status)]);
    text.extend(front.message.iter().map(|message| format!("{message}\n\n")));
    if verbosity >= 0 {
        text += &statistics(front, model.objectives()[0].sense.sign());
    }
    match front.outcomes.first().filter(|_| front.status != Status::Unbounded) {
        Some(outcome) => {
            text += &format!("{SOLUTION_FOUND}Solution Cost: {:.10}\n", outcome.values[0] + 0.0);
            text.extend((verbosity >= 0).then(|| nonzeros(&column_names(model), &outcome.solution)));
        }
        None => text += why_no_solution(front.status),
    }
    text
}
