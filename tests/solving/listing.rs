//! Pure integer models too large to enumerate, whose listed points must give the front that branching gives.

use counterpoint::{Method, Model, Sense, Status, solve};
use fastrand::Rng;

use crate::models::{INFINITY, whole};
use crate::{numbers, settings};

/// Rows of every kind and scale that one point meets, and two or three objectives.
fn model(seed: u64) -> Model {
    let (random, mut model) = (&mut Rng::with_seed(seed), Model::new());
    let (widest, objectives) = ([1, 1, 1, 3][random.usize(..4)], 2 + usize::from(random.u8(..4) == 0));
    let mut witness = Vec::new();
    for _ in 0..random.usize(20..50) / (objectives + widest as usize / 3) {
        let (lower, width) = (whole(random, -1, 0), whole(random, 1, widest));
        model.add_column("", lower, lower + width, true, &[]).unwrap();
        witness.push(lower + whole(random, 0, width as i64));
    }
    for _ in 0..random.usize(1..6) {
        let ([least, most], unit) =
            ([[0, 1], [-1, 1], [1, 99], [-30, 60]][random.usize(..4)], [1.0, 0.1, 125.5][random.usize(..3)]);
        let entries = Vec::from_iter((0..witness.len()).map(|j| (j, unit * whole(random, least, most))));
        let (level, room) = (entries.iter().map(|&(j, entry)| entry * witness[j]).sum::<f64>(), unit * most as f64);
        let (lower, upper) = match random.u8(..6) {
            0 if most == 1 => (level, level),
            1 => (level - room, level + room),
            2 => (level, INFINITY),
            _ => (-INFINITY, level),
        };
        model.add_row("", lower, upper, &entries).unwrap();
    }
    // On the first three kinds, a search is little better than enumeration.
    let kind = numbers::COSTS.get(random.usize(3..24));
    for k in 0..objectives {
        let cost = |j| (j, if let Some(cost) = kind { cost(random, k % 2) } else { whole(random, -20, 99) });
        model
            .add_objective("", [Sense::Maximise, Sense::Minimise][k % 2], &Vec::from_iter((0..witness.len()).map(cost)))
            .unwrap();
    }
    model
}

fn assert_agree(seed: u64) {
    let model = model(seed);
    let [listed, branched] = ["", "point-listing"].map(|disable| {
        let mut settings = settings(Method::Triangles);
        settings.set("disable", disable).unwrap();
        let front = solve(&model, &settings).unwrap();
        assert_eq!(front.status, Status::Complete, "seed {seed}");
        Vec::from_iter(front.outcomes.into_iter().flat_map(|outcome| outcome.values))
    });
    let is_same = |(a, b): (&f64, &f64)| (a - b).abs() <= 1e-12 * a.abs().max(1.0);
    assert!(listed.len() == branched.len() && listed.iter().zip(&branched).all(is_same), "seed {seed}");
}

#[test]
fn soak_agrees_with_branching() {
    crate::soak::seeds().step_by(5).for_each(assert_agree);
}
