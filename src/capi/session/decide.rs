//! Opening, picking from, drawing, checking and certifying a front.

use std::io::{self, Write};
use std::path::Path;

use super::Session;
use crate::capi::fault::{Kind, Result};
use crate::certify::{self, Destinations};
use crate::check::{self, Verdict};
use crate::format::{SavedFront, check_extension, open_stream, replace_file};
use crate::model::Model;
use crate::present::pick::{Choice, Plan};
use crate::present::view::Scenario;

const MOST: usize = Model::MOST_OBJECTIVES;

impl Session {
    pub fn open_front(&mut self, path: &Path) -> Result<()> {
        let (outline, front) = SavedFront::read(path)?.into_outline()?;
        self.load(outline, Vec::new());
        self.accept(front);
        self.is_outline = true;
        Ok(())
    }

    /// The model, unless it is only the outline of an opened front.
    pub fn whole_model(&self) -> Result<&Model> {
        let message = "the front was opened without its model: load the model, and then read the front";
        if self.is_outline { Err(Kind::Unsupported.because(message)) } else { Ok(&self.model) }
    }

    pub fn pick(&self, choice: &str) -> Result<Plan> {
        let choice = Choice::parse(&self.model, choice).map_err(|cause| Kind::Argument.because(cause))?;
        choice.plan(&self.model, self.front_that_fits()?).map_err(|cause| Kind::NoResult.because(cause))
    }

    pub fn draw(
        &self,
        path: &Path,
        extensions: &[&str],
        write: impl Fn(&[Scenario], &mut dyn Write) -> io::Result<()>,
    ) -> Result<()> {
        let (front, count) = (self.front()?, self.model.objectives.len());
        if !(2..=MOST).contains(&count) {
            let message = format!("a picture needs from two to {MOST} objectives, and the model has {count}");
            return Err(Kind::Unsupported.because(message));
        }
        check_extension(path, extensions)?;
        Ok(replace_file(path, |out| write(&[Scenario { name: "", model: &self.model, front }], out))?)
    }

    fn checkable_model(&self) -> Result<&Model> {
        let model = self.whole_model()?;
        if model.objectives.len() > MOST {
            return Err(Kind::Unsupported.because(format!("a check takes up to {MOST} objectives")));
        }
        Ok(model)
    }

    pub fn certify(&self, to: Destinations) -> Result<(Verdict, String)> {
        let (model, mut findings) = (self.checkable_model()?, String::new());
        self.cancel.reset();
        Ok((certify::certify(model, self.front()?, &self.settings, to, &self.cancel, &mut findings)?, findings))
    }

    pub fn check_certificate(&self, path: &Path) -> Result<(Verdict, String)> {
        let (model, mut findings) = (self.checkable_model()?, String::new());
        Ok((certify::verify(model, self.front()?, open_stream(path)?, &mut findings)?, findings))
    }

    pub fn check(&self, path: Option<&Path>, complete: bool) -> Result<(Verdict, String)> {
        let model = self.checkable_model()?;
        let saved = path.map(|path| SavedFront::read(path)?.into_unverified(model)).transpose()?;
        let front = saved.as_ref().map_or_else(|| self.front(), Ok)?;
        let search = complete.then(|| check::search_settings(front, &self.settings));
        let mut findings = String::new();
        self.cancel.reset();
        Ok((check::check(model, front, search, &self.cancel, &mut findings)?, findings))
    }
}
