//! The programs whose MPS files must be read in their own way.

use crate::format::draft::DraftObjective;
use crate::model::Sense;

/// The program that wrote a file, as the comments above its first section tell.
#[derive(Clone, Copy, Default, PartialEq)]
pub(super) enum Dialect {
    #[default]
    Other,
    Cplex,
    Glpk,
    LpSolve,
    /// PuLP from version 4 on, which is recognised by how it writes numbers.
    Pulp4,
    /// After its own name, it writes the same line by which GLPK is recognised.
    Pyomo,
}

impl Dialect {
    /// What is known after one more comment, which is without its star.
    pub fn after(self, comment: &str) -> Self {
        let is_glpk = |format: &str| matches!(format.trim(), "Free MPS" | "Fixed MPS");
        if self == Self::Pyomo || comment.contains("Pyomo MPS Writer") {
            Self::Pyomo
        } else if comment.strip_prefix("Format:").is_some_and(is_glpk) {
            Self::Glpk
        } else if comment.starts_with("<meta creator='lp_solve") {
            Self::LpSolve
        } else if comment.starts_with("ENCODING=") {
            Self::Cplex
        } else {
            self
        }
    }

    /// Of a file that states its sense in PuLP's comment. Every version writes that comment and twelve decimals, but
    /// up to 3 the exponent has a sign and two digits, as in `e+00`, where 4 writes `e0`.
    pub fn of_pulp(text: &str) -> Self {
        let is_short = |word: &str| {
            let (digits, exponent) = word.split_once('.')?.1.split_once('e')?;
            word.parse::<f64>().ok().filter(|_| digits.len() == 12)?;
            match exponent.as_bytes() {
                [b'+', ..] | [b'-', b'0', ..] => Some(false),
                // Both write e-10 and beyond alike.
                [b'-', _, _, ..] => None,
                _ => Some(true),
            }
        };
        if text.split_ascii_whitespace().find_map(is_short) == Some(true) { Self::Pulp4 } else { Self::Other }
    }

    /// The constant of an objective whose row has the right-hand side `side`, in a file that has `sense`.
    pub fn constant(self, side: f64, sense: Sense) -> f64 {
        match (self, sense) {
            (Self::Glpk, _) | (Self::LpSolve, Sense::Minimise) => side,
            _ => 0.0 - side,
        }
    }

    /// To maximise, CPLEX writes no sense and negates the first objective's costs, but leaves the other objectives.
    pub fn may_have_negated_first(self, objectives: &[DraftObjective]) -> bool {
        self == Self::Cplex && matches!(objectives, [first, _, ..] if first.costs.iter().any(|cost| cost.1 < 0.0))
    }
}
