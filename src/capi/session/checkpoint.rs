//! The file that a handle's solves save to.

use std::path::PathBuf;
use std::time::Duration;

use crate::capi::fault::{Kind, Result};
use crate::format::{check_extension, check_writable, save_front};
use crate::front::Front;
use crate::jobs::worth_saving;
use crate::model::Model;

#[derive(Clone)]
pub struct Checkpoint {
    path: PathBuf,
    pub interval: Duration,
}

impl Checkpoint {
    /// Refuses a place that cannot be written now, rather than after hours of work.
    pub fn new(path: PathBuf, seconds: f64) -> Result<Self> {
        let interval = Duration::try_from_secs_f64(seconds)
            .map_err(|_| Kind::Argument.because(format!("the interval must be finite and 0 or more, not {seconds}")))?;
        check_extension(&path, &["json"])?;
        check_writable(&path)?;
        Ok(Self { path, interval })
    }

    pub(super) fn save(&self, model: &Model, front: &Front, resumed: Option<&Front>) -> Result<()> {
        Ok(save_front(model, &worth_saving(model, front, resumed), &self.path)?)
    }
}
