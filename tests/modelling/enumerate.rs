//! Seeded models, and what they mean, with no big-M anywhere.

use counterpoint::{Model, Sense, SosKind};
use fastrand::Rng;

const INFINITY: f64 = f64::INFINITY;
const TOLERANCE: f64 = 1e-7;

fn terms(rng: &mut Rng, columns: usize) -> Vec<(usize, f64)> {
    (0..columns).map(|column| (column, f64::from(rng.i32(-4..=4) * rng.i32(0..=1)))).filter(|t| t.1 != 0.0).collect()
}

/// Two binaries and three other columns, all within -5 to 6. Some of their bounds stand only in rows.
pub fn draw(rng: &mut Rng, rows: usize, integer: bool, logical: bool) -> Model {
    let mut model = Model::new();
    for index in 0..5 {
        let lower = if index < 2 { 0.0 } else { f64::from(rng.i32(-5..=2)) };
        let upper = if index < 2 { 1.0 } else { lower + f64::from(rng.i32(1..=4)) };
        let column = model.add_column(format!("x{index}"), lower, upper, integer || index < 2, &[]).unwrap();
        model.set_semi_continuous(column, logical && index >= 2 && rng.u8(..3) == 0).unwrap();
        if index >= 2 && rng.u8(..3) == 0 {
            model.set_column_bounds(column, lower, INFINITY).unwrap();
            model.add_row("", -INFINITY, 2.0 * upper.max(0.0) + 1.0, &[(column, 2.0), (0, 1.0)]).unwrap();
        }
    }
    for _ in 0..rows {
        let side = f64::from(rng.i32(-4..=4));
        let sides = [(side, INFINITY), (-INFINITY, side), (side, side + 3.0), (side, side)][rng.usize(..4)];
        let row = model.add_row("", sides.0, sides.1, &terms(rng, 5)).unwrap();
        model.set_indicator(row, (logical && rng.u8(..3) > 0).then(|| (rng.usize(..2), rng.bool()))).unwrap();
    }
    if logical && rng.bool() {
        let mut columns = [0, 1, 2, 3, 4];
        rng.shuffle(&mut columns);
        let members: Vec<_> = columns[..rng.usize(2..=5)].iter().map(|&column| (column, rng.f64())).collect();
        model.add_sos("", if rng.bool() { SosKind::One } else { SosKind::Two }, &members).unwrap();
    }
    for _ in 0..2 {
        let costs: Vec<_> = (0..5).map(|column| (column, f64::from(rng.i32(-9..=9)))).collect();
        model.add_objective("", Sense::Minimise, &costs).unwrap();
    }
    model
}

pub fn is_feasible(model: &Model, plan: &[f64]) -> bool {
    let within = |value: f64, lower: f64, upper: f64| (lower - TOLERANCE..=upper + TOLERANCE).contains(&value);
    let mut sums = vec![0.0; model.rows().len()];
    for (column, &value) in model.columns().iter().zip(plan) {
        let is_off = column.semi_continuous && within(value, 0.0, 0.0);
        if !(is_off || within(value, column.lower, column.upper)) || (column.integer && value.fract() != 0.0) {
            return false;
        }
        column.entries.iter().for_each(|&(row, coefficient)| sums[row] += coefficient * value);
    }
    let meets_rows = model.rows().iter().zip(sums).all(|(row, sum)| {
        row.indicator.is_some_and(|given| plan[given.column] != f64::from(given.value))
            || within(sum, row.lower, row.upper)
    });
    meets_rows
        && model.sets().iter().all(|set| {
            let used = || set.members.iter().enumerate().filter(|item| plan[item.1.0].abs() > TOLERANCE);
            used().next().zip(used().next_back()).is_none_or(|(first, last)| last.0 - first.0 < set.kind.width())
        })
}

/// The whole-numbered plans of a model from [`draw`].
fn plans(model: &Model) -> impl Iterator<Item = [f64; 5]> {
    let plan = |n: i32| [n % 2, n / 2 % 2, n / 4 % 12 - 5, n / 48 % 12 - 5, n / 576 - 5].map(f64::from);
    (0..4 * 12 * 12 * 12).map(plan).filter(|plan| is_feasible(model, plan))
}

fn outcome(model: &Model, plan: &[f64]) -> Vec<f64> {
    model.objectives().iter().map(|o| o.costs.iter().zip(plan).map(|(cost, value)| cost * value).sum()).collect()
}

pub fn front(model: &Model) -> Vec<Vec<f64>> {
    let mut outcomes: Vec<_> = plans(model).map(|plan| outcome(model, &plan)).collect();
    outcomes.sort_by(|a, b| a.partial_cmp(b).unwrap());
    outcomes.dedup_by(|later, kept| later[1] >= kept[1]);
    outcomes
}

/// The linear models, one for each choice that the sets, indicators and semi-continuous columns leave.
pub fn cases(model: &Model) -> Vec<Model> {
    let windows = model.sets().first().map_or(1, |set| (set.members.len() + 1 - set.kind.width()).max(1));
    let case = |bits: usize, window: usize| {
        let (mut case, is_set) = (Model::new(), |bit: usize| bits >> bit & 1 == 1);
        for row in model.rows() {
            let holds = row.indicator.is_none_or(|given| is_set(given.column) == given.value);
            let (lower, upper) = if holds { (row.lower, row.upper) } else { (-INFINITY, INFINITY) };
            case.add_row("", lower, upper, &[]).unwrap();
        }
        for (index, column) in model.columns().iter().enumerate() {
            let (lower, upper) = match (index, is_set(index)) {
                (0 | 1, true) => (column.lower.max(1.0), column.upper),
                (0 | 1, false) => (column.lower, column.upper.min(0.0)),
                (_, true) if column.semi_continuous => (0.0, 0.0),
                (_, true) => return None,
                (_, false) => (column.lower, column.upper),
            };
            case.add_column("", lower, upper, column.integer, &column.entries).unwrap();
        }
        for set in model.sets() {
            let outside =
                set.members.iter().enumerate().filter(|item| !(window..window + set.kind.width()).contains(&item.0));
            outside.for_each(|(_, member)| _ = case.add_row("", 0.0, 0.0, &[(member.0, 1.0)]).unwrap());
        }
        for objective in model.objectives() {
            case.add_objective("", objective.sense, &Vec::from_iter(objective.costs.iter().copied().enumerate()))
                .unwrap();
        }
        Some(case)
    };
    (0..32 * windows).filter_map(|choice| case(choice % 32, choice / 32)).collect()
}
