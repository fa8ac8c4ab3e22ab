//! What a front is the front of, where that is not the model as it is written.

use std::borrow::Cow;

use crate::model::{Error, Model, Sense};

/// A limit on an objective, within which a front was found.
#[derive(Clone, Debug, PartialEq)]
#[non_exhaustive]
pub struct Limit {
    /// The objective's index.
    pub objective: usize,
    /// The worst value that is allowed.
    pub worst: f64,
    /// If it was asked for as a share by which a plan may be worse than the best one, that share.
    pub share: Option<f64>,
    /// Whether that share was taken of a plan that is not proven best, so that `worst` may not be what was asked for.
    pub unproven: bool,
    /// Of the objective, so that a front can be put in words without its model.
    pub(crate) name: String,
    pub(crate) sense: Sense,
}

impl Limit {
    pub(crate) fn new(model: &Model, objective: usize, worst: f64, share: Option<f64>) -> Self {
        Self {
            objective,
            worst,
            share,
            unproven: false,
            name: model.objective_label(objective),
            sense: model.objectives[objective].sense,
        }
    }
}

#[derive(Clone, Debug, Default, PartialEq)]
pub(crate) struct Scope {
    /// Whether callbacks have added rows. The front does not keep those.
    pub has_lazy_rows: bool,
    /// In the order of the objectives.
    pub limits: Vec<Limit>,
}

impl Scope {
    pub fn is_whole_model(&self) -> bool {
        *self == Self::default()
    }

    /// The model with a row for each limit, after its own rows. Its front is the part of the model's that is within the limits,
    /// since whatever dominates an outcome there is within them too.
    pub fn limited<'m>(&self, model: &'m Model) -> Result<Cow<'m, Model>, Error> {
        let mut limited = Cow::Borrowed(model);
        for Limit { objective, worst, name, .. } in &self.limits {
            let missing = || Error::Mismatch(format!("the front has a limit on {name}, which this model lacks"));
            let objective = model.objectives.get(*objective).ok_or_else(missing)?;
            let entries = Vec::from_iter(objective.costs.iter().copied().enumerate().filter(|entry| entry.1 != 0.0));
            let (side, far) = (worst - objective.constant, -objective.sense.sign() * f64::INFINITY);
            limited.to_mut().add_row(format!("limit on {name}"), side.min(far), side.max(far), &entries)?;
        }
        Ok(limited)
    }

    /// For every front of this scope, since a complete one would otherwise pass for the part that was asked for.
    pub fn warning(&self) -> Option<String> {
        let names = self.limits.iter().filter(|limit| limit.unproven).map(|limit| limit.name.clone());
        let names = names.reduce(|all, next| format!("{all} and {next}"))?;
        Some(format!("the limit on {names} is set from a plan that is not proven best"))
    }

    /// Fails if the front rests on rows that only its callbacks know, which `user` would need.
    pub fn require_written_rows(&self, user: &str) -> Result<(), Error> {
        match self.has_lazy_rows {
            true => Err(Error::Unsupported(format!("{user} needs all rows of the model, and this one has lazy rows"))),
            false => Ok(()),
        }
    }
}
