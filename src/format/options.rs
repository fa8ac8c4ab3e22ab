//! How a model file is to be read.

use std::path::{Path, PathBuf};

use super::compression::plain_extension;
use crate::model::Sense;

/// A language of model files.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
#[non_exhaustive]
pub enum ModelFormat {
    /// MPS, fixed or free.
    Mps,
    /// The CPLEX LP format. On reading, lp_solve's too.
    Lp,
    /// MathOptFormat, the JSON that JuMP writes.
    Mof,
    /// GNU MathProg. It is only read, and that needs GLPK's library at run time.
    Gmpl,
}

impl ModelFormat {
    /// The format that a file's name stands for: `.mps`, `.mop`, `.lp`, `.lpt` or `.mof.json`, before any `.gz` or `.bz2`.
    /// A `.mod` file has none, since that ending is used for more than GMPL.
    pub fn from_path(path: impl AsRef<Path>) -> Option<Self> {
        let name = path.as_ref().file_name()?.to_string_lossy().to_ascii_lowercase();
        match plain_extension(path.as_ref())?.as_str() {
            "json" if name.contains(".mof.json") => Some(Self::Mof),
            "mps" | "mop" => Some(Self::Mps),
            "lp" | "lpt" => Some(Self::Lp),
            _ => None,
        }
    }

    /// The endings of a name that this format may be written to.
    #[doc(hidden)]
    pub fn extensions(self) -> &'static [&'static str] {
        if self == Self::Mof { &["json"] } else { &["mps", "mop", "lp", "lpt"] }
    }
}

/// How a model file is to be read. Start from [`ReadOptions::default`].
#[derive(Clone, Debug, Default, PartialEq)]
#[non_exhaustive]
pub struct ReadOptions {
    /// Default: none, which goes by the file's name and then by its content.
    pub format: Option<ModelFormat>,
    /// The objectives to keep, each the name of an objective or a constraint, or a number counted from 1 through the
    /// objectives and then the constraints. Default: empty, which keeps all.
    pub objectives: Vec<String>,
    /// Removes the constraints that `objectives` picks. Default: false, so that they also stay constraints.
    pub drop_objective_rows: bool,
    /// The data files of a GMPL model, which replace its own data section. Default: empty.
    pub data: Vec<PathBuf>,
    /// Overrides the senses: one for each objective kept, or one for all. Default: empty, which keeps the file's.
    pub senses: Vec<Sense>,
    /// Leaves out an MPS file's N rows after the first, as SYMPHONY does.
    pub(crate) drops_extra_n_rows: bool,
}
