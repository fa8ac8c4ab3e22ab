//! Checks the certificate on standard input, with no solver at hand.

use std::io;
use std::process::ExitCode;

use counterpoint_checker::{Proved, check};

fn main() -> ExitCode {
    let Proved { statement, is_certified } = match check(io::stdin().lock()) {
        Ok(proved) => proved,
        Err(error) => {
            eprintln!("error: {error}");
            return ExitCode::FAILURE;
        }
    };
    let (columns, rows, points) = (statement.columns.len(), statement.rows.len(), &statement.points);
    println!("model: {columns} columns, {rows} rows, {} objectives", statement.objectives.len());
    let inexact = points.iter().filter(|point| !point.violation.is_zero());
    println!("solutions: {}, of which {} are not exactly feasible", points.len(), inexact.clone().count());
    inexact.map(|point| &point.violation).max().inspect(|most| println!("largest violation: {most}"));
    println!("front gap: {}", statement.front_gap);
    for (margin, number) in statement.margins.iter().zip(1..) {
        println!("margin of objective {number}: {} + {} |value - constant|", margin.absolute, margin.relative);
    }
    let certified = is_certified.iter().filter(|&&is_certified| is_certified).count();
    println!("certified: {certified} of {} gaps", is_certified.len());
    ExitCode::from(if certified == is_certified.len() { 0 } else { 3 })
}
