//! Warnings of likely mistakes in a model, and of numbers that strain the tolerances. Each kind is shown once.

use foldhash::HashSet;

use super::summary::headings;
use super::text::rounded;
use crate::engine::changed_numbers;
use crate::model::{Column, Model, Objective, Settings, effective_bound};
use crate::reformulation::{Reformulation, Refusal};

/// At this ratio within a row, an integer column that is within 1e-6 of 0 lets another move by a whole unit.
const WIDE_ROW: f64 = 1e6;
/// At this ratio within an objective, the least cost is within the simplex's error on the greatest.
const WIDE_COSTS: f64 = 1e9;
/// A double this large has its last digit near the feasibility tolerance.
const HUGE: f64 = 1e9;
/// The time limit of each LP that looks for a big-M.
const BOUND_SECONDS: f64 = 2.0;

/// The least and the greatest magnitude, without zeros and infinities.
pub fn magnitudes(numbers: impl Iterator<Item = f64>) -> Option<[f64; 2]> {
    let sizes = numbers.map(f64::abs).filter(|size| *size != 0.0 && size.is_finite());
    sizes.map(|size| [size; 2]).reduce(|a, b| [a[0].min(b[0]), a[1].max(b[1])])
}

/// The warning for the first index below `count` that has one, and how many others have.
fn first_of(count: usize, warning: impl FnMut(usize) -> Option<String>) -> Option<String> {
    let mut cases = (0..count).filter_map(warning);
    let first = cases.next()?;
    Some(match cases.count() {
        0 => first,
        more => format!("{first} ({more} more like it)"),
    })
}

fn of_rows(model: &Model) -> Vec<Option<String>> {
    let by_row = model.entries_by_row();
    let wide = |row: usize, wants_big_m: bool| {
        let [least, most] = magnitudes(by_row[row].iter().map(|term| term.1)).filter(|r| r[1] >= WIDE_ROW * r[0])?;
        let column = by_row[row].iter().find(|term| term.1.abs() == most)?.0;
        let (name, least, most) = (model.row_called(row), rounded(least, 4), rounded(most, 4));
        (model.columns[column].is_zero_or_one() == wants_big_m).then(|| match wants_big_m {
            true => format!(
                "{name} has a big-M of {most} on {}, beside a coefficient of {least}, which endangers the tolerances: \
                 lower it, or use an indicator row",
                model.column_called(column)
            ),
            false => format!("{name} has coefficients from {least} to {most}: rescale its columns"),
        })
    };
    let sides = |row: usize| [model.rows[row].lower, model.rows[row].upper].map(effective_bound);
    let each = |test: &dyn Fn(usize) -> bool, remark: &str| {
        first_of(by_row.len(), |row| test(row).then(|| format!("{} {remark}", model.row_called(row))))
    };
    let mut names = HashSet::default();
    let repeats: Vec<bool> = model.rows.iter().map(|row| !row.name.is_empty() && !names.insert(&row.name)).collect();
    vec![
        first_of(by_row.len(), |row| wide(row, true)),
        first_of(by_row.len(), |row| wide(row, false)),
        each(&|row| sides(row)[0] > sides(row)[1], "has its lower side above its upper one, so it cannot hold"),
        each(&|row| by_row[row].is_empty(), "has no coefficients"),
        each(&|row| is_huge(sides(row)), "has a side of over 1e9, which leaves few digits for the tolerances"),
        each(&|row| repeats[row], "has the name of an earlier row"),
    ]
}

fn is_huge(sides: [f64; 2]) -> bool {
    magnitudes(sides.into_iter()).is_some_and(|range| range[1] > HUGE)
}

fn of_columns(model: &Model) -> Vec<Option<String>> {
    let each = |test: &dyn Fn(usize, &Column) -> bool, remark: &str| {
        let warning = |at| test(at, &model.columns[at]).then(|| format!("{} {remark}", model.column_called(at)));
        first_of(model.columns.len(), warning)
    };
    let members = model.sets.iter().flat_map(|set| &set.members).map(|member| member.0);
    let linked: HashSet<usize> =
        model.rows.iter().filter_map(|row| Some(row.indicator?.column)).chain(members).collect();
    let is_unused = |at: usize, column: &Column| {
        column.entries.iter().all(|entry| entry.1 == 0.0)
            && !linked.contains(&at)
            && model.objectives.iter().all(|objective| objective.costs[at] == 0.0)
    };
    let is_empty = |_, column: &Column| match column.range() {
        [lower, upper] if column.integer => (lower - 1e-6).ceil() > (upper + 1e-6).floor(),
        [lower, upper] => lower > upper,
    };
    vec![
        each(&is_empty, "has no value within its bounds, so the model is infeasible"),
        each(&is_unused, "is in no objective or constraint"),
        each(&|_, column| is_huge(column.range()), "has a bound of over 1e9: leave it out if it stands for infinity"),
    ]
}

/// Whether one objective, as it is optimised, is a positive multiple of the other.
fn agree(a: &Objective, b: &Objective) -> bool {
    let unit = |objective: &Objective| {
        magnitudes(objective.costs.iter().copied()).map(|range| objective.sense.sign() * range[1])
    };
    unit(a).zip(unit(b)).is_some_and(|(p, q)| a.costs.iter().zip(&b.costs).all(|(x, y)| (x / p - y / q).abs() < 1e-15))
}

fn of_objectives(model: &Model) -> Vec<Option<String>> {
    const MOST: usize = Model::MOST_OBJECTIVES;
    let (names, count) = (headings(model), model.objectives.len());
    let twin = |at: usize| (0..at).find(|&earlier| agree(&model.objectives[earlier], &model.objectives[at]));
    let repeat = |at: usize| Some(format!("objectives {} and {} never pull apart", names[twin(at)?], names[at]));
    let costs = |at: usize| magnitudes(model.objectives[at].costs.iter().copied());
    let is_wide = |at| costs(at).is_some_and(|[least, most]| most >= WIDE_COSTS * least);
    vec![
        (count > MOST).then(|| format!("there are {count} objectives, and a front has at most {MOST}")),
        first_of(count, |at| costs(at).is_none().then(|| format!("objective {} has no costs", names[at]))),
        first_of(count, |at| is_wide(at).then(|| format!("objective {} has costs over 1e9 times apart", names[at]))),
        matches!(&model.objectives[..], [a, b] if agree(a, b))
            .then(|| "the two objectives never pull apart, so the front is one point: check their senses".into()),
        (3..=MOST).contains(&count).then(|| first_of(count, repeat)).flatten(),
    ]
}

/// Why a solve would be refused, or may be slow.
fn of_reformulation(model: &Model) -> Option<String> {
    let settings = Settings { time_limit: Some(BOUND_SECONDS), ..Settings::default() };
    let solve = |relaxation: &Model| crate::method::solve(relaxation, &settings);
    match (!model.is_linear()).then(|| Reformulation::new(model, &solve))? {
        Err(Refusal::Error(error)) => Some(error.to_string()),
        Ok(form) => form.unbounded_column(model).map(|column| {
            let column = model.column_called(column);
            format!(
                "{column} has no bound for its set, indicator or semi-continuity, and one would speed up the search"
            )
        }),
        Err(Refusal::Stopped(_)) => None,
    }
}

pub fn warnings(model: &Model) -> Vec<String> {
    let kinds = [
        vec![of_reformulation(model), changed_numbers(model)],
        of_objectives(model),
        of_rows(model),
        of_columns(model),
    ];
    kinds.into_iter().flatten().flatten().collect()
}
