//! Known solutions (MIP starts) that a run starts from, and what became of them.

use std::fmt;

/// A known solution, or MIP start. It may be infeasible or partial: see [`Run::starts`](crate::Run::starts).
#[derive(Clone, Debug, PartialEq)]
#[non_exhaustive]
pub struct Start {
    /// What the report calls it.
    pub name: String,
    /// Column and value. A column that is left out is tried at 0, and is free if the plan needs repair.
    pub values: Vec<(usize, f64)>,
}

impl Start {
    /// From (column, value) in any order.
    pub fn new(name: impl Into<String>, values: impl IntoIterator<Item = (usize, f64)>) -> Self {
        Self { name: name.into(), values: values.into_iter().collect() }
    }
}

/// What became of a run's starts. It prints as the three counts, and the first few reasons on lines of their own.
#[derive(Clone, Debug, Default, PartialEq)]
#[non_exhaustive]
pub struct StartReport {
    /// How many were feasible as given.
    pub taken: usize,
    /// For each that led to a feasible plan, its name and what was wrong with it.
    pub repaired: Vec<String>,
    /// The same for each that did not.
    pub rejected: Vec<String>,
}

impl fmt::Display for StartReport {
    fn fmt(&self, out: &mut fmt::Formatter) -> fmt::Result {
        const MOST_SHOWN: usize = 5;
        let Self { taken, repaired, rejected } = self;
        write!(out, "Starts: {taken} taken, {} repaired, {} rejected.", repaired.len(), rejected.len())?;
        for (verdict, reasons) in [("repaired", repaired), ("rejected", rejected)] {
            reasons.iter().take(MOST_SHOWN).try_for_each(|reason| write!(out, "\n  {verdict} {reason}"))?;
            if reasons.len() > MOST_SHOWN {
                write!(out, "\n  and {} more {verdict}", reasons.len() - MOST_SHOWN)?;
            }
        }
        Ok(())
    }
}
