//! Decides whether a sparse node is small enough for a tableau, and makes one of it.

use super::steps::fill_steps;
use super::workspace::Workspace;
use crate::engine::native::domain::Activity;
use crate::engine::native::relaxation::LpRelaxation;
use crate::engine::tolerance::WIDEST_TRUSTED_RATIO;
use crate::lp::BasisStatus;

/// A cut with more slack than this is left out.
const LOOSE_CUT: f64 = 0.01;

/// Fills the workspace's tableau from a solved LP. False if it would have more cells than this.
pub fn load_tableau(lp: &mut LpRelaxation, space: &mut Workspace, most_cells: usize) -> bool {
    let simplex = &lp.simplex;
    let can_move = |&j: &usize| simplex.statuses()[j] != BasisStatus::Basic && simplex.lower()[j] < simplex.upper()[j];
    let columns = (0..simplex.statuses().len()).filter(can_move).count();
    // The rounding of the norm's larger entry lands on its smaller one, by which bounds are then divided.
    let is_trusted = lp.spread <= WIDEST_TRUSTED_RATIO && lp.norm_spread() <= 0.1 * WIDEST_TRUSTED_RATIO;
    if columns * simplex.height() > 16 * most_cells || !is_trusted {
        return false;
    }
    space.deferred.choose(lp, columns, &mut space.directory);
    let (kept, watched) = (binding_positions(lp, space), lp.objectives());
    let is_loaded = columns * kept.len() <= most_cells && space.tableau.load(&mut lp.simplex, &kept, watched);
    if is_loaded {
        fill_steps(lp, space);
    }
    is_loaded
}

/// The basis positions that a tableau needs: all but those of deferred rows, slack cuts, rows that the bounds keep,
/// and objective rows that nothing watches.
fn binding_positions(lp: &LpRelaxation, space: &Workspace) -> Vec<u32> {
    let simplex = &lp.simplex;
    let is_needed = |variable: usize| {
        let (lower, upper) = (simplex.lower()[variable], simplex.upper()[variable]);
        let is_cut = variable >= simplex.width() + lp.first_cut();
        if variable < lp.constraint(0) {
            // Objective columns take the limits, and the two objective rows only carry the cost.
            return variable < simplex.width() || lp.objective_columns.len() == 0;
        } else if space.deferred.holds(variable) || (is_cut && upper - simplex.values()[variable] > LOOSE_CUT) {
            return false;
        }
        let activity = Activity::of(simplex.row(variable - simplex.width()), simplex.lower(), simplex.upper());
        activity.least() < lower || activity.greatest() > upper
    };
    (0..simplex.height() as u32).filter(|&position| is_needed(simplex.basis()[position as usize] as usize)).collect()
}
