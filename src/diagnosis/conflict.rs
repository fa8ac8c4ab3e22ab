//! An irreducible infeasible subsystem (IIS), by the deletion filter (Chinneck and Dravnieks, 1991; for integer programs,
//! Guieu and Chinneck, 1999). Constraints are deleted in blocks, and only on proof that the rest is still infeasible, so it
//! can stop at any time.

use super::limits::Limits;
use super::subsystem::{Feasibility, Subsystems};
use super::{Conflict, Constraint};
use crate::model::{Model, effective_bound};

/// The node limit of each test, by pass. An undecided test is repeated in the next pass, on a smaller conflict.
const PASSES: [u64; 4] = [200, 5_000, 100_000, 2_000_000];

/// Rows come first and so are deleted first: people read a bound more easily than a row.
fn constraints(model: &Model) -> Vec<Constraint> {
    let bounds = model.columns.iter().enumerate().flat_map(|(index, column)| {
        let is_plain = !column.semi_continuous;
        [
            (is_plain && effective_bound(column.lower) > f64::NEG_INFINITY).then_some(Constraint::Lower(index)),
            (is_plain && effective_bound(column.upper) < f64::INFINITY).then_some(Constraint::Upper(index)),
            (!is_plain).then_some(Constraint::SemiContinuous(index)),
        ]
    });
    let (rows, sets) = ((0..model.rows.len()).map(Constraint::Row), (0..model.sets.len()).map(Constraint::Set));
    rows.chain(sets).chain(bounds.flatten()).collect()
}

struct Filter<'a> {
    subsystems: Subsystems<'a>,
    limits: &'a Limits<'a>,
    /// Infeasible together. Each has whether the rest is proven feasible without it.
    members: Vec<(Constraint, bool)>,
}

impl Filter<'_> {
    /// Tries once to drop each member that is not known to be needed.
    fn pass(&mut self, nodes: Option<u64>) {
        let (mut at, mut block) = (0, self.members.len().div_ceil(4));
        while at < self.members.len() && !self.limits.is_spent() {
            let length = self.members[at..].iter().take(block).take_while(|member| !member.1).count();
            if length == 0 {
                at += 1;
                continue;
            }
            let rest = self.members[..at].iter().chain(&self.members[at + length..]);
            match self.subsystems.test(rest.map(|member| &member.0), nodes) {
                Feasibility::Infeasible => {
                    self.members.drain(at..at + length);
                    block = 2 * length;
                }
                _ if length > 1 => block = length / 2,
                status => {
                    self.members[at].1 = status == Feasibility::Feasible;
                    (at, block) = (at + 1, 1);
                }
            }
        }
    }
}

/// `is_infeasible` says that the model is known to be so. None if infeasibility cannot be shown.
pub fn find(model: &Model, is_infeasible: bool, limits: &Limits) -> Option<Conflict> {
    let all = constraints(model);
    if limits.is_spent() {
        return is_infeasible.then_some(Conflict { members: all, minimal: false });
    }
    let subsystems = Subsystems::new(model, limits);
    let is_relaxation_infeasible = !limits.is_spent() && subsystems.test(all.iter(), None) == Feasibility::Infeasible;
    // A saved front does not say whether a cutoff made it infeasible, so even then a brief search looks for a plan.
    let nodes = if is_infeasible { PASSES[0] } else { u64::MAX };
    match (!is_relaxation_infeasible && !limits.is_spent()).then(|| subsystems.test(all.iter(), Some(nodes))) {
        Some(Feasibility::Feasible) => return None,
        Some(Feasibility::Infeasible) => {}
        _ if is_infeasible || is_relaxation_infeasible => {}
        _ => return None,
    }
    let mut filter = Filter { subsystems, limits, members: all.into_iter().map(|member| (member, false)).collect() };
    // LPs are quick and always decide, so the first pass uses only them.
    if is_relaxation_infeasible {
        filter.pass(None);
    }
    filter.pass(Some(PASSES[0]));
    limits.begin_long_searches();
    PASSES[1..].iter().for_each(|&nodes| filter.pass(Some(nodes)));
    let minimal = filter.members.iter().all(|member| member.1);
    Some(Conflict { members: filter.members.into_iter().map(|member| member.0).collect(), minimal })
}

#[cfg(test)]
mod tests {
    use super::*;
    use crate::format::{ReadOptions, parse_model};
    use crate::front::Cancel;
    use crate::model::Settings;

    #[test]
    fn trees_that_never_end_are_given_up_by_their_nodes() {
        // Modulo 3, this needs e to be 2. No tree can show that once a, b or c has lost a bound.
        let text = "min\n a\nst\n 3 a - 3 b + 6 c - 6 d + 2 e = 4\nbinaries\n a b c d e\nend";
        let model = parse_model(text.as_bytes(), &ReadOptions::default()).unwrap().model;
        let (settings, cancel) = (Settings::default(), Cancel::new());
        let limits = Limits::after(&model, &crate::solve(&model, &settings).unwrap(), &settings, &cancel);
        let conflict = find(&model, true, &limits).unwrap();
        assert!([Constraint::Row(0), Constraint::Upper(4)].iter().all(|member| conflict.members.contains(member)));
        assert!(conflict.minimal || !limits.has_nodes_left());
    }
}
