//! By how much an outcome has to beat a known one in order to be wanted.

use crate::front::{Pair, Resolution, Resolutions};

/// More than a share `gap` of the known value's size, and at least the resolution.
#[derive(Clone, Copy, Debug)]
pub struct Margin {
    pub resolutions: Resolutions,
    pub gap: f64,
    /// Where each objective is 0 in the model.
    pub zero: Pair,
}

impl Margin {
    /// Any gain counts.
    pub fn exact(resolutions: Resolutions) -> Self {
        Self { resolutions, gap: 0.0, zero: [0.0; 2] }
    }

    /// The worst outcome that beats `known` in both objectives.
    pub fn better(&self, known: Pair) -> Pair {
        let strictly = self.resolutions.better(known);
        if self.gap == 0.0 {
            return strictly;
        }
        [0, 1].map(|k| match known[k] - self.gap * (known[k] - self.zero[k]).abs() {
            _ if known[k].is_infinite() => known[k],
            moved if self.resolutions.0[k] == Resolution::Step => moved.ceil() - 1.0,
            moved => moved.min(strictly[k]),
        })
    }
}
