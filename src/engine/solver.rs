//! What the methods for two objectives ask of an engine.

use super::answer::{Answer, Sweep};
use super::meter::Meter;
use super::native::Native;
use super::objective::Subproblem;
use crate::front::{Line, OpenRegion};

pub trait Solver<'a>: Send {
    fn minimise(&mut self, subproblem: &Subproblem, meter: &mut Meter) -> Answer;

    fn sweep(&mut self, region: &OpenRegion, meter: &mut Meter, raise: &mut dyn FnMut(Line)) -> Sweep {
        self.native().sweep(region, meter, raise)
    }

    /// The engine that answers all else.
    fn native(&mut self) -> &mut Native<'a>;
}

impl<'a> Solver<'a> for Native<'a> {
    fn minimise(&mut self, subproblem: &Subproblem, meter: &mut Meter) -> Answer {
        self.minimise_until(subproblem, u64::MAX, meter)
    }

    fn native(&mut self) -> &mut Native<'a> {
        self
    }
}
