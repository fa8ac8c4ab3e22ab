//! Choosing one point of a front.

use super::pieces::{End, Piece, knee, pieces};
use super::text::printable;
use crate::format::objective_labels;
use crate::front::{Front, Solution};
use crate::model::Model;

pub struct Plan {
    /// Of the piece that it lies on, from 1.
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

#[derive(Clone, Copy)]
pub enum Choice {
    Knee,
    /// Of a piece, from 1.
    Number(usize),
    /// The best point that is no worse than this value in this objective.
    Within(usize, f64),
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
    /// From `knee`, a piece's number, or `OBJECTIVE=VALUE`.
    pub fn parse(model: &Model, text: &str) -> Result<Self, String> {
        if text.eq_ignore_ascii_case("knee") {
            return Ok(Self::Knee);
        }
        let Some((name, limit)) = text.rsplit_once('=') else {
            let number = text.trim_start_matches('#').parse();
            return number.map(Self::Number).map_err(|_| "expected knee, OBJECTIVE=VALUE or a number".into());
        };
        let objective = objective_named(model, name.trim()).map_err(|wanted| format!("expected {wanted}"))?;
        let limit = limit.trim().parse::<f64>().ok().filter(|limit| !limit.is_nan());
        Ok(Self::Within(objective, limit.ok_or("the value must be a number")?))
    }

    pub fn plan(self, model: &Model, front: &Front) -> Result<Plan, String> {
        let pieces = pieces(model, front);
        match self {
            Self::Knee => Ok(Plan::at(&pieces, knee(&pieces).ok_or("this front has no knee")?)),
            Self::Number(number) => {
                let index = number.checked_sub(1).filter(|&index| index < pieces.len());
                let index = index.ok_or_else(|| format!("expected a number up to {}", pieces.len()))?;
                let attained = pieces[index].ends().find(|end| !end.open);
                Ok(Plan::at(&pieces, (index, attained.unwrap_or(pieces[index].first()))))
            }
            Self::Within(objective, limit) => best_within(model, &pieces, objective, limit),
        }
    }
}

fn best_within(model: &Model, pieces: &[Piece], objective: usize, limit: f64) -> Result<Plan, String> {
    let plan = |place| Plan::at(pieces, place);
    let is_within = |end: &End| model.objectives()[objective].sense.sign() * (end.values[objective] - limit) <= 0.0;
    // From the best value of this objective to its worst, along which the other gets ever better.
    let mut ends: Vec<_> =
        pieces.iter().enumerate().flat_map(|(index, piece)| piece.ends().map(move |end| (index, end))).collect();
    if objective == 1 {
        ends.reverse();
    }
    let last = ends.iter().rposition(|(_, end)| is_within(end));
    let last = last.ok_or("no point of the front is that good")?;
    let (index, end) = ends[last];
    let goes_on = ends.get(last + 1).is_some_and(|next| next.0 == index) && end.values[objective] != limit;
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
