//! Lets the simplex work until the interior point method would have been the better choice.

use crate::lp::{Pace, Simplex, Solved};

struct Allowance<'a, P, F> {
    pace: &'a mut P,
    limit: usize,
    extension: Option<F>,
    used: usize,
    is_stopped: bool,
}

impl<P: Pace, F: FnOnce(&mut P) -> usize> Pace for Allowance<'_, P, F> {
    fn iterate(&mut self, work: usize) -> bool {
        self.used += work;
        self.is_stopped |= !self.pace.iterate(work);
        if let Some(extension) = self.extension.take_if(|_| self.used > self.limit && !self.is_stopped) {
            self.limit = extension(self.pace);
        }
        !self.is_stopped && self.used <= self.limit
    }
}

/// The solve may do `first` work, and then up to the total that `extension` gives, which is expensive to ask. Returns how it
/// ended, unless it ran out of work, and the work that it did.
pub fn solve<P: Pace>(
    simplex: &mut Simplex,
    first: usize,
    extension: impl FnOnce(&mut P) -> usize,
    pace: &mut P,
) -> (Option<Solved>, usize) {
    let mut pace = Allowance { pace, limit: first, extension: Some(extension), used: 0, is_stopped: false };
    let solved = simplex.solve(f64::INFINITY, &mut pace);
    (Some(solved).filter(|&solved| solved != Solved::Stopped || pace.is_stopped), pace.used)
}
