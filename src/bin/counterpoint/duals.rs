//! `--duals`: the prices at the picked plan.

use std::io::{self, Write};
use std::path::Path;

use counterpoint::format::{self, Shortest, objective_labels};
use counterpoint::present::pick::Plan;
use counterpoint::{Cancel, Duals, Model, Settings, Side, duals};

use crate::exit::Failure;
use crate::output::csv::text_cell;

pub fn save(model: &Model, plan: &Plan, path: &Path, cancel: &Cancel) -> Result<(), Failure> {
    let on = |side| duals(model, &plan.solution, side, &Settings::default(), cancel).map_err(Failure::failed);
    let sides = [on(Side::Looser)?, on(Side::Tighter)?];
    if sides[0].is_none() {
        return Err(Failure::failed("--duals: no optimum was found with the plan's integer values"));
    }
    format::replace_file(path, |out| write(model, &sides, out)).map_err(Failure::failed)
}

/// A side that has no duals has empty cells.
fn write(model: &Model, sides: &[Option<Duals>; 2], out: &mut dyn Write) -> io::Result<()> {
    writeln!(out, "kind,name,looser,tighter")?;
    let mut line = |kind: &str, name: &str, value: &dyn Fn(&Duals) -> f64| {
        let cell = |side: &Option<Duals>| side.as_ref().map_or(String::new(), |own| Shortest(value(own)).to_string());
        writeln!(out, "{kind},{},{},{}", text_cell(name), cell(&sides[0]), cell(&sides[1]))
    };
    let labels = objective_labels(model);
    line("excess", &labels[0], &|own| own.excess)?;
    labels.iter().enumerate().skip(1).try_for_each(|(k, label)| line("objective", label, &|own| own.rates[k]))?;
    for (at, row) in model.rows().iter().enumerate() {
        let name = if row.name.is_empty() { &format!("row {at}") } else { &row.name };
        line("row", name, &|own| own.rows[at])?;
    }
    Ok(())
}
