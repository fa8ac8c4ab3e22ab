use super::super::{Workspace, load_tableau};
use super::Listing;
use crate::engine::native::domain::Domain;
use crate::engine::native::relaxation::{Distance, LpRelaxation};
use crate::engine::native::testing::{INFINITY, mip, with_meter};
use crate::engine::objective::Criterion;
use crate::front::Resolution;
use crate::lp::{Lane, Solved, VariableInfo};

const WIDTH: usize = 6;

fn dot(entries: &[f64], point: &[f64]) -> f64 {
    entries.iter().zip(point).map(|(entry, value)| entry * value).sum()
}

#[test]
fn lists_exactly_the_points_within_the_gap() {
    let (random, mut listed) = (&mut fastrand::Rng::with_seed(1), 0);
    for _ in 0..300 {
        let mut line = |least: i8, most: i8| [(); WIDTH].map(|()| f64::from(random.i8(least..=most)));
        let (weights, counts, sum, costs) = (line(3, 20), line(0, 1), line(-1, 2), line(-20, -1));
        let rows: [(f64, &[f64], f64); 3] = [(-INFINITY, &weights, 50.0), (-INFINITY, &counts, 3.0), (2.0, &sum, 2.0)];
        let mut mip = mip(WIDTH, &[[0.0, 2.0]; WIDTH], &rows);
        mip.costs[0] = costs.into();
        let mut lp = LpRelaxation::new(&mip, &[Resolution::Step; 2], Distance::None);
        let (cost_map, mut space, mut listing) =
            (lp.aim(&Criterion::only(0)), Workspace::default(), Listing::default());
        if with_meter(|meter| lp.simplex.solve(INFINITY, meter)) != Solved::Optimal {
            continue;
        }
        assert!(load_tableau(&mut lp, &Domain::new(&mip), INFINITY, &mut space, 1000, |_| Vec::new()));
        let cutoff = cost_map.score(lp.simplex.bound()).floor() + 15.5;
        let (gap, scratch) = (cost_map.cost(cutoff) - lp.simplex.bound(), &mut [Lane::ZERO; WIDTH]);
        let known = VariableInfo { extents: &space.extents, steps: &space.steps, tolerance: 0.0 };
        if listing.moves.choose(&space.tableau, gap, &known, WIDTH as u32, scratch).is_none() {
            continue;
        }
        assert!(listing.points.list(&listing.moves, u64::MAX, &mut 0));
        let (mut ours, mut values) = (Vec::new(), [0.0; WIDTH]);
        for point in listing.points.iter(&listing.moves) {
            ours.extend(point.write(&mut values).then(|| values.map(f64::round)));
        }
        let is_wanted = |point: &[f64; WIDTH]| {
            dot(&costs, point) <= cutoff && rows.iter().all(|row| (row.0..=row.2).contains(&dot(row.1, point)))
        };
        let all =
            (0..3_u32.pow(WIDTH as u32)).map(|code| std::array::from_fn(|j| f64::from(code / 3_u32.pow(j as u32) % 3)));
        let expected: Vec<[f64; WIDTH]> = all.filter(is_wanted).collect();
        assert!(
            ours.len() == expected.len() && expected.iter().all(|point| ours.contains(point)),
            "{ours:?} {expected:?}"
        );
        listed += ours.len();
    }
    assert!(listed > 1000, "{listed}");
}
