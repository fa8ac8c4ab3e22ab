//! The inequality by which the LP ruled a node out, in the domain's terms (Witzig, Berthold and Heinz, 2017).

use super::lp::LpRelaxation;
use crate::engine::native::domain::{Domain, Signed};
use crate::engine::objective::sole_objective;
use crate::engine::tolerance::{ARITHMETIC_NOISE, SUM_ROUNDING};
use crate::lp::Entry;

impl LpRelaxation {
    /// After a solve with `costs` on the objective rows that was excluded under `cutoff`. True if a conflict is learnt.
    pub(super) fn analyse_exclusion(&self, costs: &[f64], cutoff: f64, domain: &mut Domain, work: &mut u64) -> bool {
        let (simplex, (multipliers, has_costs)) = (&self.simplex, self.simplex.proof_multipliers());
        let (limits, mut side) = (self.row_limits(), if has_costs { cutoff } else { 0.0 });
        let (mut premises, mut sums) = (Vec::new(), vec![[0.0; 2]; simplex.width()]);
        if has_costs {
            premises.push(Signed::new(self.cutoff_variable(costs, domain).0, true));
        }
        let mut add = |row: usize, multiplier: f64| {
            *work += 4 * simplex.row(row).len() as u64;
            for &(j, entry) in simplex.row(row) {
                sums[j as usize] =
                    [sums[j as usize][0] - multiplier * entry, sums[j as usize][1] + (multiplier * entry).abs()];
            }
        };
        let mut terms: Vec<Entry> = Vec::new();
        for (k, cost) in costs.iter().map(|&cost| if has_costs { cost } else { 0.0 }).enumerate() {
            let own = multipliers.iter().find(|entry| entry.0 as usize == k).map_or(0.0, |entry| entry.1);
            let slope = if limits[k].is_finite() && cost + own < -ARITHMETIC_NOISE { cost + own } else { 0.0 };
            add(k, slope - cost);
            terms
                .extend((slope < 0.0).then(|| (Signed::new(domain.objective(k), true).0, -slope * self.axes[k].scale)));
        }
        let mut size = side.abs();
        for &(row, multiplier) in multipliers.iter().filter(|entry| entry.0 as usize >= self.first_constraint()) {
            let (row, logical) = (row as usize, simplex.width() + row as usize);
            let bound = if multiplier > 0.0 { simplex.lower()[logical] } else { simplex.upper()[logical] };
            if bound.is_finite() {
                add(row, multiplier);
                (side, size) = (side - multiplier * bound, size + (multiplier * bound).abs());
                let limit = row.checked_sub(self.first_cut()).map(|cut| &self.cut(cut).limit);
                let limited = (0..costs.len()).filter(|&k| limit.is_some_and(|limit| limit[k].is_finite()));
                premises.extend(limited.map(|k| Signed::new(domain.objective(k), true)));
            }
        }
        for (j, [sum, magnitude]) in sums.into_iter().take(domain.width()).enumerate().filter(|item| item.1[1] > 0.0) {
            let scale = self.column_scale[j];
            // The conflict will be used at other nodes, so a column's rounding counts over its widest range.
            let [lower, upper] = simplex.first_bounds(j);
            let reach = [domain.lower(j), domain.upper(j), lower * scale, upper * scale];
            size += magnitude
                * reach.into_iter().filter(|end| end.is_finite()).fold(1.0, |most, end| (end / scale).abs().max(most));
            // The simplex takes the same slopes for zero.
            if sum.abs() > ARITHMETIC_NOISE * magnitude {
                terms.push((Signed::new(j, sum < 0.0).0, sum.abs() / scale));
            }
        }
        *work += 4 * simplex.width() as u64;
        domain.learn_from_proof(&terms, side + (ARITHMETIC_NOISE + SUM_ROUNDING) * size, &premises, work)
    }

    /// The domain's variable that a cutoff limits, and its units for each unit of cost. Where only one objective has a
    /// cost it is that objective, whose row then propagates the cutoff.
    pub(super) fn cutoff_variable(&self, costs: &[f64], domain: &Domain) -> (usize, f64) {
        match sole_objective(costs) {
            Some(k) if !self.has_norm => (domain.objective(k), 1.0 / (costs[k] * self.axes[k].scale)),
            _ => (domain.cost(), 1.0),
        }
    }
}
