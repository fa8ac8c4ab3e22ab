//! What a domain leaves of a problem, as a problem of its own.

use super::presolved::PresolvedProblem;
use crate::engine::native::domain::{Activity, Domain};
use crate::engine::native::mip::{Constraint, Mip};

/// Without the fixed columns, and the rows that the bounds keep. Its solutions are restored to the same model.
/// The work is also that of getting it ready for a search.
pub fn restrict(problem: &PresolvedProblem, domain: &Domain, work: &mut u64) -> PresolvedProblem {
    let mip = &problem.mip;
    let is_fixed = |j: usize| domain.lower(j) == domain.upper(j);
    let kept: Vec<usize> = (0..mip.width()).filter(|&j| !is_fixed(j)).collect();
    let mut places = vec![u32::MAX; mip.width()];
    kept.iter().zip(0..).for_each(|(&j, place)| places[j] = place);
    let integers = kept.partition_point(|&j| j < mip.integers);
    // The bounds that rows imply for a continuous column are only as good as their rounding.
    let bounds =
        |&j: &usize| if j < mip.integers { (domain.lower(j), domain.upper(j)) } else { (mip.lower[j], mip.upper[j]) };
    let (mut lower, mut upper): (Vec<f64>, Vec<f64>) = kept.iter().map(bounds).unzip();
    for gate in mip.gates.iter().filter(|gate| domain.upper(gate.switch) == 0.0 && !is_fixed(gate.slack)) {
        let slack = places[gate.slack] as usize;
        (lower[slack], upper[slack]) = (0.0, 0.0);
    }
    let (mut rows, mut entries) = (Vec::new(), Vec::new());
    for row in &mip.rows {
        let mut given = 0.0;
        entries.clear();
        for &(j, entry) in &row.entries {
            match places[j as usize] {
                u32::MAX => given += entry * domain.lower(j as usize),
                place => entries.push((place, entry)),
            }
        }
        let sides = [row.lower - given, row.upper - given];
        match entries[..] {
            [] => {}
            [(j, entry)] if j as usize >= integers => {
                let (j, [a, b]) = (j as usize, sides.map(|side| side / entry));
                lower[j] = a.min(b).clamp(lower[j], upper[j]);
                upper[j] = a.max(b).clamp(lower[j], upper[j]);
            }
            _ => {
                let activity = Activity::of(&entries, &lower, &upper);
                if activity.least() < sides[0] || activity.greatest() > sides[1] {
                    rows.push(Constraint { entries: entries.clone(), lower: sides[0], upper: sides[1], ..*row });
                }
            }
        }
    }
    let left: usize = rows.iter().map(|row| row.entries.len()).sum();
    *work += (8 * mip.nonzeros() + 400 * left + 100_000) as u64;
    let nonzeros = (0..mip.width()).filter(|&j| is_fixed(j) && domain.lower(j) != 0.0);
    let given = |k: usize| nonzeros.clone().map(|j| mip.costs[k][j] * domain.lower(j)).sum::<f64>();
    let offset = (0..mip.objective_count()).map(|k| mip.offset[k] + given(k)).collect();
    let costs = mip.costs.iter().map(|costs| kept.iter().map(|&j| costs[j]).collect()).collect();
    let derived = nonzeros.clone().filter(|&j| j >= mip.integers);
    let derived = derived.map(|j| (problem.origins[j], domain.lower(j) * problem.unit(j)));
    let fixed = nonzeros.filter(|&j| j < problem.count_columns().start).map(|j| (problem.origins[j], domain.lower(j)));
    let mut part = Mip { integers, lower, upper, costs, rows, offset, gates: Vec::new(), tolerance: mip.tolerance };
    part.take_gates(&mip.gates, &kept);
    PresolvedProblem {
        mip: part,
        origins: kept.iter().map(|&j| problem.origins[j]).collect(),
        fixed: problem.fixed.iter().copied().chain(fixed).collect(),
        derived: problem.derived.iter().copied().chain(derived).collect(),
        substitutions: problem.substitutions.clone(),
        continuous: problem.continuous.clone(),
        units: kept[integers..].iter().map(|&j| problem.unit(j)).collect(),
        counts: Vec::new(),
        witnesses: Vec::new(),
    }
}

#[cfg(test)]
mod tests {
    use super::*;
    use crate::engine::native::testing::{INFINITY, mip};

    #[test]
    fn fixed_switches_become_bounds_and_costs() {
        let rows: [(f64, &[f64], f64); 3] = [
            (-INFINITY, &[-5.0, 0.0, 1.0, 0.0], 0.0),
            (-INFINITY, &[0.0, -5.0, 0.0, 1.0], 0.0),
            (3.0, &[0.0, 0.0, 1.0, 1.0], INFINITY),
        ];
        let mut mip = mip(2, &[[0.0, 1.0], [0.0, 1.0], [0.0, 9.0], [0.0, 9.0]], &rows);
        mip.costs[1][0] = 7.0;
        let mut domain = Domain::new(&mip);
        assert!(domain.try_fixing(0, 1.0, &mut 0));
        let (origins, continuous) = (vec![0, 1, 2, 3], vec![2, 3]);
        let whole = PresolvedProblem { mip, origins, continuous, ..PresolvedProblem::default() };
        let PresolvedProblem { mip, origins, fixed, .. } = restrict(&whole, &domain, &mut 0);
        assert_eq!((origins, fixed, mip.offset.to_vec()), (vec![1, 2, 3], vec![(0, 1.0)], vec![0.0, 7.0]));
        assert_eq!((mip.integers, mip.rows.len(), mip.upper), (1, 2, vec![1.0, 5.0, 9.0]));
    }
}
