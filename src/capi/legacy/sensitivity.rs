//! Sensitivity analysis as SYMPHONY states it: changes are listed, not made, and values are in minimisation sign.

use super::Legacy;
use crate::capi::fault::{Kind, Result};
use crate::capi::session::{RowForm, Session};
use crate::model::{Model, Sense};
use crate::sensitivity::DualTree;

/// Each as (index, new value).
#[derive(Default)]
pub struct Changes {
    pub rhs: Vec<(usize, f64)>,
    pub lower: Vec<(usize, f64)>,
    pub upper: Vec<(usize, f64)>,
    pub costs: Vec<(usize, f64)>,
}

impl Changes {
    fn applied_to(&self, session: &Session) -> Result<Model> {
        let (mut model, forms) = (session.model().clone(), session.row_forms().collect::<Vec<_>>());
        // The setters refuse an index that is out of range.
        for &(row, rhs) in &self.rhs {
            let (sense, range) = forms.get(row).map_or((b'N', 0.0), |form| (form.sense, form.range));
            let (lower, upper) = RowForm::new(sense, rhs, range)?.bounds();
            model.set_row_bounds(row, lower, upper)?;
        }
        for &(column, lower) in &self.lower {
            model.set_column_bounds(column, lower, model.columns().get(column).map_or(lower, |old| old.upper))?;
        }
        for &(column, upper) in &self.upper {
            model.set_column_bounds(column, model.columns().get(column).map_or(upper, |old| old.lower), upper)?;
        }
        let sign = session.first_objective().sense.sign();
        self.costs.iter().try_for_each(|&(column, cost)| model.set_cost(0, column, sign * cost))?;
        Ok(model)
    }
}

/// A bound in minimisation sign, with SYMPHONY's infinity.
fn minimised(sense: Sense, value: f64) -> f64 {
    (sense.sign() * value + 0.0).clamp(-Model::INFINITE_BOUND, Model::INFINITE_BOUND)
}

impl Legacy {
    /// Fails with a notice unless one of these parameters is on.
    pub fn require_parameter(&self, names: &[&str]) -> Result<()> {
        if names.iter().any(|name| self.parameters.is_on(name)) {
            return Ok(());
        }
        let message = format!("This sensitivity analysis needs the parameter {}.", names.join(" or "));
        self.say(-1, &message);
        Err(Kind::Option.because(message))
    }

    fn tree<'a>(&self, session: &'a Session) -> Result<&'a DualTree> {
        self.require_parameter(&["sensitivity_analysis"])?;
        session.tree().inspect_err(|_| self.say(-1, "Sensitivity analysis needs an earlier solve."))
    }

    pub fn lower_bound_after(&self, session: &Session, changes: &Changes) -> Result<f64> {
        let bound = self.tree(session)?.dual_bound(&changes.applied_to(session)?);
        Ok(minimised(session.first_objective().sense, bound + self.parameters.offset()))
    }

    pub fn upper_bound_after(&self, session: &Session, changes: &Changes) -> Result<f64> {
        let bound = self.tree(session)?.primal_bound(&changes.applied_to(session)?);
        Ok(minimised(session.first_objective().sense, bound + self.parameters.offset()))
    }

    /// For each leaf, its bound and then its duals. There must be no more than `most`.
    pub fn dual_pieces(&self, session: &Session, most: usize) -> Result<Vec<Vec<f64>>> {
        let leaves = self.tree(session)?.leaves();
        if leaves > most {
            return Err(Kind::Argument.because(format!("there are {leaves} pieces, and room for {most}")));
        }
        let piece = |leaf| {
            let piece = session.dual_piece(leaf)?;
            let duals = piece.duals.iter().map(|dual| piece.sense.sign() * dual + 0.0);
            Ok(std::iter::once(minimised(piece.sense, piece.bound)).chain(duals).collect())
        };
        (0..leaves).map(piece).collect()
    }
}
