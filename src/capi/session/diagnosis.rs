//! The diagnosis of a handle's result, which is found when it is first asked for.

use super::Session;
use crate::capi::fault::{Kind, Result};
use crate::diagnosis::{Conflict, Diagnosis, Ray, diagnose};
use crate::front::Status;

impl Session {
    pub fn diagnosis(&self) -> Result<&Diagnosis> {
        let (model, front) = (self.whole_model()?, self.front()?);
        let found = self.diagnosis.get_or_init(|| {
            self.cancel.reset();
            diagnose(model, front, &self.settings, &self.cancel)
        });
        found.as_ref().ok_or_else(|| {
            Kind::NoResult.because(match front.status {
                Status::Infeasible => {
                    "no conflict was found: the cutoff, a limit or lazy rows may be all that excludes a solution"
                }
                Status::Unbounded => "no ray was found within the limits",
                _ => "the last solve ended neither infeasible nor unbounded",
            })
        })
    }

    pub fn conflict(&self) -> Result<&Conflict> {
        match self.diagnosis()? {
            Diagnosis::Conflict(conflict) => Ok(conflict),
            Diagnosis::Ray(_) => Err(Kind::NoResult.because("the model is unbounded, so it has a ray and no conflict")),
        }
    }

    pub fn ray(&self) -> Result<&Ray> {
        match self.diagnosis()? {
            Diagnosis::Ray(ray) => Ok(ray),
            Diagnosis::Conflict(_) => {
                Err(Kind::NoResult.because("the model is infeasible, so it has a conflict and no ray"))
            }
        }
    }
}
