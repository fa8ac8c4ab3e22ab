//! Fronts and jobs as text, for files and for other processes.

use std::ffi::{CString, c_char};
use std::path::Path;

use super::{Outset, Session};
use crate::capi::fault::{Kind, Result};
use crate::capi::pointer::c_string;
use crate::capi::stored::job;
use crate::format::{SavedFront, write_front};
use crate::front::Front;
use crate::jobs::{merge, split};

const MOST_SHARES: usize = 1_000_000;

impl Session {
    fn front_text(&self, front: &Front) -> Result<String> {
        let mut bytes = Vec::new();
        write_front(self.whole_model()?, front, &mut bytes)
            .map_err(|error| Kind::Internal.because(error.to_string()))?;
        Ok(String::from_utf8_lossy(&bytes).into_owned())
    }

    fn parse_front(&self, text: &[u8]) -> Result<Front> {
        Ok(SavedFront::parse(text)?.into_front(&self.model)?)
    }

    pub fn read_front(&mut self, path: &Path) -> Result<()> {
        let front = SavedFront::read(path)?.into_front(&self.model).map_err(|error| error.in_file(path))?;
        self.accept(front);
        Ok(())
    }

    /// The front as text that stays valid until the next export.
    pub fn export_front(&mut self) -> Result<*const c_char> {
        self.exported = c_string(&self.front_text(self.front()?)?);
        Ok(self.exported.as_ptr())
    }

    /// Joins exported fronts with the handle's own, if it has one.
    pub fn merge_fronts(&mut self, texts: &[&[u8]]) -> Result<()> {
        let mut theirs = texts.iter().map(|text| self.parse_front(text)).collect::<Result<Vec<_>>>()?;
        if self.front.is_none() && theirs.len() == 1 {
            self.accept(theirs.remove(0));
        } else if !theirs.is_empty() {
            self.accept(merge(&self.model, &self.front.iter().chain(&theirs).collect::<Vec<_>>())?);
        }
        Ok(())
    }

    /// Cuts what is open into jobs; after a job, only what is open of that job.
    pub fn split(&mut self, shares: usize) -> Result<usize> {
        if !(1..=MOST_SHARES).contains(&shares) {
            return Err(Kind::Argument.because(format!("shares must be from 1 to {MOST_SHARES}, not {shares}")));
        }
        let jobs = split(self.whole_model()?, self.front()?, self.within.as_ref(), shares)?;
        let texts = jobs.iter().map(|(front, region)| Ok(c_string(&job::write(region, &self.front_text(front)?))));
        self.jobs = texts.collect::<Result<_>>()?;
        Ok(self.jobs.len())
    }

    pub fn jobs(&self) -> &[CString] {
        &self.jobs
    }

    pub fn solve_job(&mut self, text: &[u8]) -> Result<()> {
        let (region, front) = job::parse(text)?;
        let front = self.parse_front(front)?;
        if region.best.len() != self.model.objectives().len() {
            return Err(Kind::Mismatch.because("the job's region has another number of objectives than the model"));
        }
        self.solve(&self.settings.clone(), Outset::Job(&front, &region), None)
    }
}
