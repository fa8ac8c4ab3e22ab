//! A front in words.

use super::text::{counted, percent, printable, rounded};
use crate::format::{column_labels, objective_labels};
use crate::{Front, Limit, Model, Sense, Solution, Status};

pub fn is_complete(front: &Front) -> bool {
    matches!(front.status, Status::Complete | Status::Optimal)
}

/// A point, with the objectives' names.
pub fn point(model: &Model, values: &[f64]) -> String {
    let labels = objective_labels(model);
    let named = labels.iter().zip(values).map(|(label, &value)| format!("{} {}", printable(label), rounded(value, 13)));
    named.collect::<Vec<_>>().join(", ")
}

/// A line for each column that is not 0.
pub fn nonzeros(model: &Model, solution: &Solution) -> String {
    let labels = column_labels(model);
    let nonzeros = solution.nonzeros().map(|(column, value)| (&labels[column], value));
    let width = nonzeros.clone().map(|entry| entry.0.chars().count()).max().unwrap_or(0).min(60);
    nonzeros.map(|(label, value)| format!("{:width$}  {}\n", printable(label), rounded(value, 10))).collect()
}

/// Each objective's name and sense.
pub fn headings(model: &Model) -> Vec<String> {
    let sense = |sense| if sense == Sense::Minimise { "min" } else { "max" };
    let labels = objective_labels(model);
    labels
        .iter()
        .zip(model.objectives())
        .map(|(label, o)| format!("{} ({})", printable(label), sense(o.sense)))
        .collect()
}

pub fn contents(front: &Front) -> String {
    match (front.outcomes.len(), front.segments.len()) {
        (outcomes, 0) if !front.faces.is_empty() => {
            format!("{outcomes} vertices and {}", counted(front.faces.len(), "face"))
        }
        (outcomes, 0) => counted(outcomes, "outcome"),
        (0, segments) => counted(segments, "segment"),
        (outcomes, segments) => format!("{} and {}", counted(outcomes, "outcome"), counted(segments, "segment")),
    }
}

/// The front's limits, as the end of a clause. Empty if it has none.
pub fn within(front: &Front) -> String {
    let limit = |limit: &Limit| {
        let relation = if limit.sense == Sense::Minimise { "<=" } else { ">=" };
        format!("{} {relation} {}", printable(&limit.name), rounded(limit.worst, 13))
    };
    let limits = front.limits().iter().map(limit).reduce(|all, next| format!("{all} and {next}"));
    limits.map_or(String::new(), |limits| format!(" for {limits}"))
}

/// How the run ended, and what that leaves.
pub fn headline(front: &Front) -> String {
    let verdict = match front.status {
        Status::Complete => "The front is complete",
        Status::Optimal => "Optimal",
        Status::Supported => "The extreme supported outcomes, not the whole front",
        Status::Approximate => "An approximation as asked, not the whole front",
        Status::Infeasible => "The model is infeasible",
        Status::Unbounded => "The model is unbounded",
        Status::TimeLimit => "Stopped by the time limit",
        Status::NodeLimit => "Stopped by the node limit",
        Status::MemoryLimit => "Stopped by the memory limit",
        Status::Cancelled => "Interrupted",
        Status::GapLimit => "Within the gap limit",
        Status::FirstFeasible => "Stopped at the first solution",
        Status::Unproven => "Not proven",
        Status::Partial => "Unfinished",
        Status::CallbackFailed => "Stopped by a failure of a callback",
    };
    let mut text = verdict.to_string() + &within(front);
    if !matches!(front.status, Status::Infeasible | Status::Unbounded) {
        text += &format!(": {}", contents(front));
    }
    let proven =
        front.outcomes.iter().filter(|o| o.proven).count() + front.segments.iter().filter(|s| s.proven).count();
    let has_unproven = proven < front.outcomes.len() + front.segments.len();
    if front.status.stopped_early() || (has_unproven && front.status == Status::Approximate) {
        text += &format!(", {proven}{} proven", if front.faces.is_empty() { "" } else { " of the vertices" });
    }
    match front.bound {
        _ if is_complete(front) => {}
        Some(bound) => text += &format!("; bound {}, gap {}%", rounded(bound, 13), rounded(100.0 * front.gap, 3)),
        None if front.open_regions.is_empty() => {}
        None => text += &format!("; front gap {}", front.front_gap.map_or("unknown".into(), percent)),
    }
    text
}

/// What the front gap means, if there is one to explain. It is relative to the value that was found, so it says how much
/// better a missing plan can be. At 100% that plan could cost nothing, which tells a planner nothing.
pub fn guarantee(front: &Front) -> Option<String> {
    let gap = front.front_gap.filter(|_| !is_complete(front))?;
    Some(if gap >= 1.0 || percent(gap) == "100%" {
        "There is no useful bound yet on how much better a plan not found may be.".into()
    } else {
        let known = if front.faces.is_empty() { "one that was found" } else { "a mix of the vertices of one face" };
        format!("Any plan not found is at most {} better, in each objective, than {known}.", percent(gap))
    })
}

/// The headline, with the solver's reason if it gave one.
pub fn status(front: &Front) -> String {
    match &front.message {
        Some(message) => format!("{} ({}).", headline(front), printable(message)),
        None => headline(front) + ".",
    }
}
