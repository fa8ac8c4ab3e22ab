//! A proof as VIPR 1.0 files (Cheung, Gleixner and Steffy, 2017). Each says that the model has no solution in one gap.

mod file;
mod translation;

use std::fs;
use std::io::{self, BufRead};
use std::path::Path;

use counterpoint_checker::{Gap, Lines, Statement, Step};

use crate::format::{FileError, replace_file};
use crate::model::{Error, Model};

/// The steps of a proof.
struct Tree {
    steps: Vec<Step>,
    /// For each step, the one that follows the subtree that it begins.
    ends: Vec<usize>,
}

impl Tree {
    /// The proof must be valid.
    fn read(source: impl BufRead) -> io::Result<Self> {
        let (mut lines, mut steps, mut leaves_due) = (Lines::new(source), Vec::new(), 1);
        while leaves_due > 0 {
            let step = lines.read(Step::read).map_err(io::Error::other)?;
            leaves_due = leaves_due + children(&step) - 1;
            steps.push(step);
        }
        let mut ends = vec![0; steps.len()];
        for (place, step) in steps.iter().enumerate().rev() {
            ends[place] = (0..children(step)).fold(place + 1, |start, _| ends[start]);
        }
        Ok(Self { steps, ends })
    }
}

fn children(step: &Step) -> usize {
    match step {
        Step::Leaf => 0,
        Step::Sum { .. } | Step::Open(_) => 1,
        _ => 2,
    }
}

pub fn check_model(model: &Model) -> Result<(), Error> {
    let kinds = [
        (!model.sets().is_empty(), "special ordered sets"),
        (model.rows().iter().any(|row| row.indicator.is_some()), "indicator rows"),
        (model.columns().iter().any(|column| column.semi_continuous), "semi-continuous columns"),
    ];
    kinds
        .iter()
        .find(|kind| kind.0)
        .map_or(Ok(()), |kind| Err(Error::Unsupported(format!("VIPR cannot state {}", kind.1))))
}

pub fn prepare_folder(folder: &Path) -> Result<(), FileError> {
    fs::create_dir_all(folder).map_err(|error| FileError::io("create", folder, &error))
}

/// The files of an earlier export would pass for part of this one.
fn remove_earlier_files(folder: &Path) -> io::Result<()> {
    for entry in fs::read_dir(folder)? {
        let entry = entry?;
        let name = entry.file_name();
        let number = name.to_str().and_then(|name| name.strip_prefix("gap-")?.strip_suffix(".vipr"));
        if number.is_some_and(|number| number.parse::<usize>().is_ok()) {
            fs::remove_file(entry.path())?;
        }
    }
    Ok(())
}

/// Writes a file for each certified gap, until `goes_on` says no to the count so far. Returns that count.
pub fn export(
    statement: &Statement,
    gaps: &[(usize, &Gap)],
    proof: impl BufRead,
    folder: &Path,
    mut goes_on: impl FnMut(usize) -> bool,
) -> Result<usize, FileError> {
    let tree = remove_earlier_files(folder).and_then(|()| Tree::read(proof));
    let tree = tree.map_err(|error| FileError::io("write", folder, &error))?;
    for (count, &(number, gap)) in gaps.iter().enumerate() {
        if !goes_on(count) {
            return Ok(count);
        }
        let write = |out: &mut dyn io::Write| translation::translate(statement, number, gap, &tree)?.write(out);
        replace_file(&folder.join(format!("gap-{number}.vipr")), write)?;
    }
    Ok(gaps.len())
}
