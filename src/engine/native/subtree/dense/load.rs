//! Decides whether a sparse node is small enough for a tableau, and makes one of it.

use std::sync::Arc;

use super::steps::fill_steps;
use super::workspace::Workspace;
use crate::engine::native::domain::{Activity, Domain};
use crate::engine::native::relaxation::{Cut, LpRelaxation};
use crate::engine::tolerance::INTEGRALITY;
use crate::lp::{BasisStatus, Extent, Simplex};

/// A cut with more slack than this is left out.
const LOOSE_CUT: f64 = 0.01;
/// Beyond this ratio of entries in a scaled row, the smallest are too small to pivot on.
const WIDEST_ROW: f64 = 2e8;
/// The rounding of the norm's larger entry lands on its smaller one, by which bounds are then divided.
const WIDEST_NORM: f64 = 1e5;
/// An implied extent is stretched by this factor, far beyond its own rounding.
const STRETCH: f64 = 4.0;

/// Fills the workspace's tableau from a solved LP, for the points within `domain` that cost at most `gap` more than its
/// bound. False if it would have more cells than `most_cells`, or could not bound its errors.
pub fn load_tableau(
    lp: &mut LpRelaxation,
    domain: &Domain,
    gap: f64,
    space: &mut Workspace,
    most_cells: usize,
    lazy_rows: impl FnOnce(&LpRelaxation) -> Vec<Arc<Cut>>,
) -> bool {
    let simplex = &lp.simplex;
    let can_move = |&j: &usize| simplex.statuses()[j] != BasisStatus::Basic && simplex.lower()[j] < simplex.upper()[j];
    let columns = (0..simplex.statuses().len()).filter(can_move).count();
    let is_promising = lp.spread <= WIDEST_ROW && lp.norm_spread() <= WIDEST_NORM;
    if columns * simplex.height() > 16 * most_cells || !is_promising {
        return false;
    }
    space.deferred.choose(lp, columns, lazy_rows, &mut space.directory);
    let (kept, watched) = (binding_positions(lp, space), lp.objectives());
    let implied = Implied { domain, column_scale: &lp.column_scale[..domain.width()], gap };
    let extent = |simplex: &Simplex, j: usize| implied.extent(simplex, j);
    let is_loaded = columns * kept.len() <= most_cells
        && space.tableau.load(&mut lp.simplex, &kept, watched, extent, &mut space.extents);
    if is_loaded {
        space.deferred.fill_extents(&lp.simplex, &mut space.extents);
        fill_steps(lp, space);
    }
    is_loaded
}

/// What limits the variables of a node, besides their bounds in the LP.
struct Implied<'a> {
    domain: &'a Domain,
    column_scale: &'a [f64],
    gap: f64,
}

impl Implied<'_> {
    fn bounds(&self, simplex: &Simplex, j: usize) -> Extent {
        let own = [simplex.lower()[j], simplex.upper()[j]];
        let Some(scale) = self.column_scale.get(j) else { return own };
        [own[0].max(self.domain.lower(j) / scale), own[1].min(self.domain.upper(j) / scale)]
    }

    /// Of a variable outside the basis: by propagation, by its row's columns, and by its reduced cost.
    fn extent(&self, simplex: &Simplex, j: usize) -> Extent {
        let (value, own) = (simplex.values()[j], [simplex.lower()[j], simplex.upper()[j]]);
        if own[1] - own[0] <= 1.0 {
            return own;
        }
        let direction = if simplex.statuses()[j] == BasisStatus::Upper { -1.0 } else { 1.0 };
        let furthest = |(j, entry): (usize, f64)| entry * self.bounds(simplex, j)[usize::from(direction * entry > 0.0)];
        let end = match j.checked_sub(simplex.width()) {
            Some(row) => simplex.row(row).iter().map(|&(j, entry)| furthest((j as usize, entry))).sum(),
            None => furthest((j, 1.0)),
        };
        let reduced = direction * simplex.reduced_costs()[j];
        let affordable = if reduced > 0.0 { self.gap / reduced } else { f64::INFINITY };
        let reach = STRETCH * (end - value).abs().min(affordable) + INTEGRALITY * (1.0 + value.abs());
        [own[0].max(value - reach), own[1].min(value + reach)]
    }
}

/// The basis positions that a tableau needs: all but those of deferred rows, slack cuts, and rows that the bounds keep.
fn binding_positions(lp: &LpRelaxation, space: &Workspace) -> Vec<u32> {
    let simplex = &lp.simplex;
    let is_needed = |variable: usize| {
        let (lower, upper) = (simplex.lower()[variable], simplex.upper()[variable]);
        let is_cut = variable >= simplex.width() + lp.first_cut();
        if variable < lp.constraint(0) {
            return true;
        } else if space.deferred.holds(variable) || (is_cut && upper - simplex.values()[variable] > LOOSE_CUT) {
            return false;
        }
        let activity = Activity::of(simplex.row(variable - simplex.width()), simplex.lower(), simplex.upper());
        activity.least() < lower || activity.greatest() > upper
    };
    (0..simplex.height() as u32).filter(|&position| is_needed(simplex.basis()[position as usize] as usize)).collect()
}
