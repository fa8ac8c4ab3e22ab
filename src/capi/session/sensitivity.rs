//! Sensitivity analysis: the tree that a handle keeps, and the prices at one plan.

use std::sync::Arc;

use super::Session;
use crate::capi::fault::{Kind, Result};
use crate::front::Solution;
use crate::model::Settings;
use crate::sensitivity::{DualPiece, DualTree, Duals, Rate, Side, duals, rate};

impl Session {
    /// To be called after a solve of the first objective alone under `settings`.
    pub fn grow_tree(&mut self, settings: &Settings) -> Result<()> {
        self.require_linear()?;
        self.front()?.scope.require_written_rows("sensitivity analysis")?;
        if !self.front()?.limits().is_empty() {
            // The tree is of the model as it is written, where the solve's bound does not hold.
            return Err(Kind::Unsupported.because("sensitivity analysis does not go with the option limit"));
        }
        self.tree = Some(Arc::new(DualTree::grow(&self.model, self.front()?, settings, &self.cancel)));
        Ok(())
    }

    pub fn require_linear(&self) -> Result<()> {
        let message = "sensitivity analysis takes no SOS, indicator rows or semi-continuous columns";
        if self.model.is_linear() { Ok(()) } else { Err(Kind::Unsupported.because(message)) }
    }

    pub fn tree(&self) -> Result<&DualTree> {
        self.require_linear()?;
        let message = "there is no tree: no solve has kept one since the model was loaded or lost a row or column";
        self.tree.as_deref().ok_or_else(|| Kind::NoResult.because(message))
    }

    pub fn dual_piece(&self, index: usize) -> Result<DualPiece> {
        let tree = self.tree()?;
        let missing = || Kind::Argument.because(format!("piece {index} is out of range: there are {}", tree.leaves()));
        tree.dual_piece(index, self.rows()).ok_or_else(missing)
    }

    pub fn rate(&self, values: &[f64], side: Side) -> Result<Rate> {
        rate(&self.model, self.front()?, values, side)?.ok_or_else(|| Kind::NoResult.because("the front ends there"))
    }

    pub fn duals(&self, solution: &Solution, side: Side) -> Result<Duals> {
        self.front()?.scope.require_written_rows("the LP for the duals")?;
        self.cancel.reset();
        let message = match side {
            Side::Looser => "no optimum was found with the plan's integer values: is it a solution of this model?",
            Side::Tighter => {
                "with the plan's integer values, no solution was found that is better in the other objectives"
            }
        };
        duals(self.whole_model()?, solution, side, &self.settings, &self.cancel)?
            .ok_or_else(|| Kind::NoResult.because(message))
    }
}
