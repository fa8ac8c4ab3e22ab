//! Under assertions, a sample of the tableau's prunes and bounds is solved again by the sparse simplex.

use crate::engine::meter::Meter;
use crate::engine::native::relaxation::LpRelaxation;
use crate::engine::tolerance::{ARITHMETIC_NOISE, INTEGRALITY};
use crate::lp::{Extent, Pace, Solved, Tableau};

/// One solve in this many is repeated.
const PERIOD: u64 = 29;

/// Counts no work, so that the search takes the same path as without assertions.
struct Uncounted;

impl Pace for Uncounted {
    fn iterate(&mut self, _: usize) -> bool {
        true
    }
}

/// After a solve of `tableau` under `cutoff`. It came from `source`, with these extents.
pub fn sample(
    tableau: &Tableau,
    solved: Solved,
    cutoff: f64,
    (source, extents): (&LpRelaxation, &[Extent]),
    meter: &Meter,
) {
    let claim = match solved {
        _ if !meter.work.is_multiple_of(PERIOD) => return,
        Solved::Excluded => cutoff,
        Solved::Optimal => tableau.bound(),
        _ => return,
    };
    let variables = tableau.history.dropped.iter().chain(tableau.variables());
    // The source lacks the lazy rows that the tableau has taken.
    if variables.clone().any(|variable| variable.id as usize >= source.simplex.lower().len()) {
        return;
    }
    let mut lp = source.clone();
    tableau.history.weights.iter().for_each(|weights| lp.set_costs(weights));
    let simplex = &mut lp.simplex;
    simplex.set_row_tolerances([].into());
    for variable in variables {
        let (j, [least, greatest]) = (variable.id as usize, extents[variable.id as usize]);
        let (lower, upper) = (variable.lower.max(simplex.lower()[j]), variable.upper.min(simplex.upper()[j]));
        simplex.set_bounds(j, lower.max(least), upper.min(greatest));
    }
    // A point that meets the rows only by the simplex's tolerance refutes nothing.
    let holds = |row: usize, simplex: &crate::lp::Simplex| {
        let terms = simplex.row(row).iter().map(|&(j, entry)| {
            entry * simplex.values()[j as usize].clamp(simplex.lower()[j as usize], simplex.upper()[j as usize])
        });
        let (sum, slack) = (terms.clone().sum::<f64>(), ARITHMETIC_NOISE * terms.map(f64::abs).sum::<f64>());
        (simplex.lower()[simplex.width() + row] - slack..=simplex.upper()[simplex.width() + row] + slack).contains(&sum)
    };
    if simplex.solve(f64::INFINITY, &mut Uncounted) == Solved::Optimal
        && (0..simplex.height()).all(|row| holds(row, simplex))
    {
        let cost = simplex.objective();
        let doubt = (cost - simplex.bound()).abs() * 100.0 + 1e-3 * INTEGRALITY * (1.0 + cost.abs());
        assert!(cost + doubt >= claim, "the tableau claims {claim} where a point costs {cost}");
    }
}
