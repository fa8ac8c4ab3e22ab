//! Choosing one point of a front.

use super::mixes::best_mix;
use super::pieces::{End, Piece, extremes, knee, minimised, pieces, shortfall};
use super::text::{printable, rounded};
use crate::format::objective_labels;
use crate::front::general::Vector;
use crate::front::{Front, Solution};
use crate::model::{Model, named_values};

const NONE_THAT_GOOD: &str = "no point of the front is that good";

pub struct Plan {
    /// Of the piece that it lies on, from 1. On a face, of the vertex with the largest share.
    pub number: usize,
    pub values: Vec<f64>,
    pub solution: Solution,
    pub open: bool,
    pub proven: bool,
}

impl Plan {
    fn at(pieces: &[Piece], (index, end): (usize, End)) -> Self {
        let (values, solution) = (end.values.to_vec(), end.solution.clone());
        Self { number: index + 1, values, solution, open: end.open, proven: pieces[index].proven() }
    }
}

/// No worse than this value in this objective.
#[derive(Clone, Copy)]
pub struct Limit {
    objective: usize,
    value: f64,
}

impl Limit {
    fn parse(model: &Model, (name, value): (&str, &str)) -> Result<Self, String> {
        let objective = objective_named(model, name).map_err(|wanted| format!("expected {wanted}"))?;
        let value = value.parse::<f64>().ok().filter(|value| !value.is_nan());
        Ok(Self { objective, value: value.ok_or("the value must be a number")? })
    }

    fn parse_list(model: &Model, text: &str) -> Result<Vec<Self>, String> {
        let mut limits = Vec::<Self>::new();
        for pair in named_values(text) {
            let limit = Self::parse(model, pair.ok_or("expected OBJECTIVE=VALUE after each comma")?)?;
            if limits.iter().any(|earlier| earlier.objective == limit.objective) {
                return Err(format!("'{}' has two limits", printable(&objective_labels(model)[limit.objective])));
            }
            limits.push(limit);
        }
        Ok(limits)
    }

    fn excess(self, model: &Model, values: &[f64]) -> f64 {
        model.objectives()[self.objective].sense.sign() * (values[self.objective] - self.value)
    }

    /// A limit may have been copied from the table, so it admits what is shown as it.
    fn admits(self, model: &Model, values: &[f64]) -> bool {
        self.excess(model, values) <= 0.0 || rounded(values[self.objective], 13).0 == self.value
    }
}

pub enum Choice {
    Knee,
    /// Of a piece, from 1.
    Number(usize),
    /// The best point within these limits, of which there is at least one.
    Within(Vec<Limit>),
}

/// The index of the objective with this name, or this number from 1.
pub fn objective_named(model: &Model, choice: &str) -> Result<usize, String> {
    let labels = objective_labels(model);
    let by_number = || choice.parse::<usize>().ok()?.checked_sub(1).filter(|&index| index < labels.len());
    labels.iter().position(|label| label == choice).or_else(by_number).ok_or_else(|| {
        format!("the name or number of an objective ({}), not '{}'", printable(&labels.join(", ")), printable(choice))
    })
}

impl Choice {
    /// From `knee`, a piece's number, or a list of `OBJECTIVE=VALUE`.
    pub fn parse(model: &Model, text: &str) -> Result<Self, String> {
        if text.eq_ignore_ascii_case("knee") {
            return Ok(Self::Knee);
        }
        if !text.contains('=') {
            let number = text.trim_start_matches('#').parse();
            return number.map(Self::Number).map_err(|_| "expected knee, OBJECTIVE=VALUE or a number".into());
        }
        // One name may have any characters.
        let only =
            text.rsplit_once('=').and_then(|(name, value)| Limit::parse(model, (name.trim(), value.trim())).ok());
        only.map_or_else(|| Limit::parse_list(model, text), |only| Ok(vec![only])).map(Self::Within)
    }

    pub fn plan(&self, model: &Model, front: &Front) -> Result<Plan, String> {
        let pieces = pieces(model, front);
        match self {
            Self::Knee => Ok(Plan::at(&pieces, knee(model, &pieces).ok_or("this front has no knee")?)),
            Self::Number(number) => {
                let index = number.checked_sub(1).filter(|&index| index < pieces.len());
                let index = index.ok_or_else(|| format!("expected a number up to {}", pieces.len()))?;
                let attained = pieces[index].ends().find(|end| !end.open);
                Ok(Plan::at(&pieces, (index, attained.unwrap_or(pieces[index].first()))))
            }
            Self::Within(limits) if !front.faces.is_empty() => mix_within(model, &pieces, limits),
            Self::Within(limits) if model.objectives().len() > 2 => knee_within(model, &pieces, limits),
            Self::Within(limits) => {
                let plan = best_within(model, &pieces, limits[0])?;
                let is_within = limits[1..].iter().all(|limit| limit.admits(model, &plan.values));
                if is_within { Ok(plan) } else { Err(NONE_THAT_GOOD.into()) }
            }
        }
    }
}

/// The objectives that have no limit, or the last one named if all have.
fn free_objectives(count: usize, limits: &[Limit]) -> Vec<usize> {
    let held = &limits[..limits.len().min(count - 1)];
    (0..count).filter(|&k| held.iter().all(|limit| limit.objective != k)).collect()
}

/// As [`knee_within`], among all mixes of the vertices. The others' shortfalls break ties, so the mix lies on a face.
fn mix_within(model: &Model, pieces: &[Piece], limits: &[Limit]) -> Result<Plan, String> {
    let (count, ranges) = (model.objectives().len(), extremes(model, pieces));
    let (mut worst, free) = (Vector::infinite(count), free_objectives(count, limits));
    limits
        .iter()
        .for_each(|limit| worst[limit.objective] = model.objectives()[limit.objective].sense.sign() * limit.value);
    let weights = [true, false].map(|is_free| {
        let counts = |k: usize| free.contains(&k) == is_free && ranges[k][0] != ranges[k][1];
        Vector::from_fn(count, |k| if counts(k) { 1.0 / (ranges[k][1] - ranges[k][0]).abs() } else { 0.0 })
    });
    let points = Vec::from_iter(pieces.iter().map(|piece| minimised(model, piece.first().values)));
    let mut shares = best_mix(&points, &worst, &weights).unwrap_or_default();
    shares.sort_by(|a, b| b.1.total_cmp(&a.1));
    let &(first, mut sum) = shares.first().ok_or(NONE_THAT_GOOD)?;
    let mut plan = Plan::at(pieces, (first, pieces[first].first()));
    for &(index, share) in &shares[1..] {
        sum += share;
        let (vertex, along) = (pieces[index].first(), share / sum);
        plan.values.iter_mut().zip(vertex.values).for_each(|(value, other)| *value += along * (other - *value));
        plan.solution = plan.solution.towards(vertex.solution, along);
        plan.proven &= pieces[index].proven();
    }
    // Rounding may have put a value just beyond its limit.
    for limit in limits {
        if limit.excess(model, &plan.values) > 0.0 {
            plan.values[limit.objective] = limit.value;
        }
    }
    Ok(plan)
}

/// By the sum of the shortfalls in the free objectives.
fn knee_within(model: &Model, pieces: &[Piece], limits: &[Limit]) -> Result<Plan, String> {
    let (free, shortfall) = (free_objectives(model.objectives().len(), limits), shortfall(model, pieces));
    let sum = |end: &End| free.iter().map(|&k| shortfall(end.values, k)).sum::<f64>();
    let ends = pieces.iter().map(|piece| piece.first()).enumerate();
    let within = ends.filter(|(_, end)| limits.iter().all(|limit| limit.admits(model, end.values)));
    Ok(Plan::at(pieces, within.min_by(|a, b| sum(&a.1).total_cmp(&sum(&b.1))).ok_or(NONE_THAT_GOOD)?))
}

fn best_within(model: &Model, pieces: &[Piece], within: Limit) -> Result<Plan, String> {
    let Limit { objective, value: limit } = within;
    let plan = |place| Plan::at(pieces, place);
    // From the best value of this objective to its worst, along which the other gets ever better.
    let mut ends: Vec<_> =
        pieces.iter().enumerate().flat_map(|(index, piece)| piece.ends().map(move |end| (index, end))).collect();
    if objective == 1 {
        ends.reverse();
    }
    let last = ends.iter().rposition(|(_, end)| within.admits(model, end.values));
    let last = last.ok_or(NONE_THAT_GOOD)?;
    let (index, end) = ends[last];
    let goes_on = ends.get(last + 1).is_some_and(|next| next.0 == index) && within.excess(model, end.values) < 0.0;
    match pieces[index] {
        Piece::Segment(segment) if goes_on => {
            let along = (limit - segment.from[objective]) / (segment.to[objective] - segment.from[objective]);
            let mut values: Vec<_> = segment.from.iter().zip(&segment.to).map(|(a, b)| a + along * (b - a)).collect();
            values[objective] = limit;
            Ok(Plan { values, solution: segment.solution_at(along), open: false, ..plan((index, end)) })
        }
        // An open end is dominated by the end that comes before it.
        _ => Ok(plan(ends[if end.open { last.saturating_sub(1) } else { last }])),
    }
}
