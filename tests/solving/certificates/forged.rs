//! Seeded changes to certificates. Whatever the checker accepts must be true, as enumeration of the changed model shows.

use counterpoint_checker::{Proved, Statement, Terms, check};
use dashu_int::ops::Abs;
use dashu_ratio::RBig;
use fastrand::Rng;

use super::{certificate, front_of, model_of_any_kind};
use crate::brute::assignments;
use crate::many::oracle::Oracle;
use crate::models;

const MOST_POINTS: f64 = 3000.0;

fn change_word(word: &str, random: &mut Rng) -> String {
    const ODD: [&str; 12] =
        ["0", "-1", "inf", "-inf", "1e400", "1e99999", "18446744073709551616", "gives", "leaf", ":", "<=", "."];
    let numbers = Vec::from_iter(word.split_inclusive([':', '=']));
    let at = random.usize(..numbers.len());
    let digits = numbers[at].trim_end_matches([':', '=', '<', '>']);
    let new = match (random.u8(..8), digits.parse::<i64>()) {
        (0, _) => ODD[random.usize(..ODD.len())].into(),
        (1, _) if word.contains('=') => return word.chars().map(|own| if own == '<' { '>' } else { own }).collect(),
        (2 | 3, Ok(number)) => (number.saturating_mul([-1, 2, 0][random.usize(..3)])).to_string(),
        (_, Ok(number)) => number.saturating_add([-1, 1][random.usize(..2)]).to_string(),
        _ => ["integer", "continuous", "point", "segment-to", "sum", "open", "focus", "semi", "set"][random.usize(..9)]
            .into(),
    };
    [&numbers[..at].concat(), &new, &numbers[at][digits.len()..], &numbers[at + 1..].concat()].concat()
}

fn change(lines: &mut Vec<String>, random: &mut Rng) {
    let (at, other) = (random.usize(1..lines.len()), random.usize(1..lines.len()));
    match random.u8(..10) {
        0 => drop(lines.remove(at)),
        1 => lines.insert(at, lines[other].clone()),
        2 => lines.swap(at, other),
        3 => lines.retain(|line| !line.starts_with("open")),
        4 => drop(lines.iter().rposition(|line| line.starts_with("point") && random.bool()).map(|at| lines.remove(at))),
        kind => {
            let mut words = Vec::from_iter(lines[at].split_whitespace().map(String::from));
            let Some(word) = random.choice(0..words.len()) else { return };
            words[word] = if kind == 5 { String::new() } else { change_word(&words[word], random) };
            lines[at] = words.join(" ");
        }
    }
}

/// The outcomes of all solutions. None if there are too many to list.
fn outcomes(statement: &Statement) -> Option<Vec<Vec<RBig>>> {
    let range = |column: &counterpoint_checker::Column| {
        let [lower, upper] =
            column.bounds.clone().map(|bound| Some(bound?.to_f64().value()).filter(|own| own.abs() < 1e9));
        column.is_integer.then_some((lower?.ceil() as i128, upper?.floor() as i128))
    };
    let ranges: Vec<_> = statement.columns.iter().map(range).collect::<Option<_>>()?;
    if ranges.iter().any(|range| range.0 > range.1) {
        return Some(Vec::new());
    }
    (ranges.iter().map(|range| (range.1 - range.0 + 1) as f64).product::<f64>() <= MOST_POINTS).then_some(())?;
    let value =
        |terms: &Terms, x: &[i128]| terms.iter().fold(RBig::ZERO, |sum, term| sum + &term.1 * RBig::from(x[term.0]));
    let is_feasible = |x: &Vec<i128>| {
        statement.rows.iter().all(|row| {
            let (activity, [lower, upper]) = (value(&row.terms, x), &row.sides);
            lower.iter().all(|lower| *lower <= activity) && upper.iter().all(|upper| activity <= *upper)
        })
    };
    let outcome = |x: Vec<i128>| statement.objectives.iter().map(|objective| value(&objective.terms, &x)).collect();
    Some(assignments(ranges).filter(is_feasible).map(outcome).collect())
}

/// By the definition in the manual, with no gaps. None if that cannot be told.
fn is_true(Proved { statement, is_certified }: &Proved) -> Option<bool> {
    let is_plain = statement.points.iter().all(|point| !point.is_joined);
    (is_plain && is_certified.iter().all(|&own| own)).then_some(())?;
    let covers = |point: &[RBig], outcome: &[RBig]| {
        statement.objectives.iter().zip(&statement.margins).enumerate().all(|(k, (objective, margin))| {
            let by_gap = &statement.front_gap * (&point[k] + &objective.constant).abs();
            &point[k] - &outcome[k] <= by_gap + &margin.absolute + &margin.relative * point[k].clone().abs()
        })
    };
    Some(outcomes(statement)?.iter().all(|outcome| statement.points.iter().any(|point| covers(&point.values, outcome))))
}

#[test]
fn no_change_makes_a_false_claim_pass() {
    let (folder, mut refused, mut confirmed) = (tempfile::tempdir().unwrap(), 0, 0);
    for seed in 0..300 {
        let model = match seed % 3 {
            0 => models::knapsack(seed, 9, 2),
            1 => Oracle::draw(seed).model,
            _ => models::small(seed),
        };
        let (mut front, random) = (front_of(&model), &mut Rng::with_seed(seed));
        // A proof that is honest about a missed outcome is only a line or two from a false claim.
        if seed % 2 == 0 && front.outcomes.len() > 1 {
            front.outcomes.remove(random.usize(..front.outcomes.len()));
        }
        let text = certificate(&model, &front, folder.path(), seed);
        for _ in 0..40 {
            let mut lines = Vec::from_iter(text.lines().map(String::from));
            (0..random.usize(1..4)).for_each(|_| change(&mut lines, random));
            let forged = lines.join("\n");
            match check(forged.as_bytes()).as_ref().map(is_true) {
                Err(_) => refused += 1,
                Ok(Some(is_true)) => confirmed += usize::from(is_true || panic!("seed {seed}:\n{forged}")),
                Ok(None) => {}
            }
        }
    }
    assert!(refused > 5000 && confirmed > 500, "{refused} {confirmed}");
}

#[test]
fn no_change_to_any_kind_of_certificate_makes_the_checker_panic() {
    let (folder, mut refused) = (tempfile::tempdir().unwrap(), 0);
    for seed in 0..160 {
        let (model, random) = (model_of_any_kind(seed), &mut Rng::with_seed(seed));
        let front = front_of(&model);
        if front.status == counterpoint::Status::Unbounded {
            continue;
        }
        let text = certificate(&model, &front, folder.path(), seed);
        assert!(check(&text.as_bytes()[..random.usize(..text.len() - 1)]).is_err(), "seed {seed}: a part passes");
        for _ in 0..25 {
            let mut lines = Vec::from_iter(text.lines().map(String::from));
            (0..random.usize(1..4)).for_each(|_| change(&mut lines, random));
            refused += usize::from(check(lines.join("\n").as_bytes()).is_err());
        }
    }
    assert!(refused > 2000, "{refused}");
}
