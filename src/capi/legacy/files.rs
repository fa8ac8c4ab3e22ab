//! Model files, by SYMPHONY's conventions.

use std::path::{Path, PathBuf};

use super::Legacy;
use crate::capi::fault::{Kind, Result};
use crate::capi::session::Session;
use crate::format::{ModelFormat, ReadOptions, plain_extension, read_model, save_model};
use crate::model::{Model, Sense};

/// The language that the caller says a file is in.
#[derive(Clone, Default, PartialEq)]
pub enum Source {
    #[default]
    Mps,
    Lp,
    Gmpl {
        data: Option<PathBuf>,
    },
}

fn with_suffix(path: &Path, suffix: &str) -> PathBuf {
    let mut name = path.as_os_str().to_owned();
    name.push(suffix);
    name.into()
}

/// Gives the names that SYMPHONY's writers give to whatever has none.
fn name_the_unnamed(model: &mut Model, format: ModelFormat) {
    let (objective, row, column, digits) = match format {
        ModelFormat::Mps => ("OBJROW", "R", "C", 7),
        _ => ("obj", "cons", "x", 1),
    };
    let objectives = model.objectives.iter_mut().take(1).map(|first| (&mut first.name, objective.to_string()));
    let rows = model.rows.iter_mut().enumerate().map(|(at, item)| (&mut item.name, format!("{row}{at:0digits$}")));
    let columns =
        model.columns.iter_mut().enumerate().map(|(at, item)| (&mut item.name, format!("{column}{at:0digits$}")));
    objectives
        .chain(rows)
        .chain(columns)
        .filter(|(name, _)| name.is_empty())
        .for_each(|(name, default)| *name = default);
}

impl Legacy {
    /// Reads the recorded file. On failure the model stays as it was.
    pub fn load_recorded(&mut self, session: &mut Session) -> Result<()> {
        self.say(0, "Reading input file...\n");
        self.read_recorded(session).inspect_err(|fault| self.say(-1, &format!("Error: {}", fault.message)))
    }

    fn read_recorded(&mut self, session: &mut Session) -> Result<()> {
        let Some((source, path)) = self.source.as_ref().filter(|source| !source.1.as_os_str().is_empty()) else {
            return Err(Kind::File.because("no model file was given: name one with -F or -L"));
        };
        let (format, data) = match source {
            Source::Mps => (ModelFormat::Mps, None),
            Source::Lp => (ModelFormat::Lp, None),
            Source::Gmpl { data } => (ModelFormat::Gmpl, data.clone().filter(|data| !data.as_os_str().is_empty())),
        };
        let packed = [".gz", ".bz2"].map(|suffix| with_suffix(path, suffix));
        let path = [path].into_iter().chain(&packed).find(|candidate| candidate.exists()).unwrap_or(path);
        let options = ReadOptions {
            format: Some(format),
            data: data.into_iter().collect(),
            drops_extra_n_rows: plain_extension(path).is_none_or(|extension| extension != "mop"),
            senses: Some(session.chosen_sense).filter(|sense| *sense == Sense::Maximise).into_iter().collect(),
            ..ReadOptions::default()
        };
        let mut file = read_model(path, &options)?;
        for column in &mut file.model.columns {
            (column.lower, column.upper) =
                (column.lower.clamp(f64::MIN, f64::MAX), column.upper.clamp(f64::MIN, f64::MAX));
        }
        file.warnings.iter().for_each(|warning| self.say(0, &format!("Warning: {warning}")));
        session.load_file(file);
        self.forget_model();
        Ok(())
    }

    /// Writes the model to `stem` with `.MPS` or `.LPT` added.
    pub fn write_model(&self, session: &Session, stem: &Path, format: ModelFormat) -> Result<()> {
        let mut model = session.model().clone();
        // Every load from arrays makes a second objective. Writing an empty one would turn a MILP into a bicriteria model.
        model.objectives.pop_if(|last| {
            session.model().objectives().len() == 2
                && last.constant == 0.0
                && last.costs.iter().all(|cost| *cost == 0.0)
        });
        name_the_unnamed(&mut model, format);
        let path = with_suffix(stem, if format == ModelFormat::Mps { ".MPS" } else { ".LPT" });
        Ok(save_model(&model, format, path).inspect_err(|error| self.say(-1, &format!("Error: {error}")))?)
    }

    /// Writes the files that the parameters `write_mps` and `write_lp` ask of a solve.
    pub(super) fn write_requested_files(&self, session: &Session) {
        // The name comes from a model file, which must not choose the folder.
        let stem = format!("{}_prep", session.model().name().replace(['/', '\\'], "_"));
        for (parameter, format) in [("write_mps", ModelFormat::Mps), ("write_lp", ModelFormat::Lp)] {
            if self.parameters.is_on(parameter) {
                // The fault is printed, and the solve is still wanted.
                let _ = self.write_model(session, stem.as_ref(), format);
            }
        }
    }
}
