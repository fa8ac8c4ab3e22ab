//! The parts of objective space that a front does not cover. All values leave out the objectives' constants.

use dashu_int::ops::{Abs, Gcd};
use dashu_int::{IBig, UBig};
use dashu_ratio::RBig;

use crate::hull;
use crate::statement::{Objective, Statement};

/// All outcomes that are at most some convex combination of the vertices. With one vertex, that is a box.
#[derive(PartialEq, Eq, PartialOrd, Ord)]
pub struct Gap {
    /// One value for each objective. None is infinite.
    pub vertices: Vec<Vec<Option<RBig>>>,
    /// With several vertices, the weights under which they tie. It is a hint for a prover, and no proof rests on it.
    pub normal: Vec<RBig>,
}

/// The least positive integer that makes all the numbers integers.
/// The least one.
pub fn common_denominator<'a>(numbers: impl Iterator<Item = &'a RBig>) -> UBig {
    numbers.fold(UBig::ONE, |multiple, number| number.denominator() / (&multiple).gcd(number.denominator()) * multiple)
}

impl Statement {
    /// What all values of an objective are multiples of, if it has integer columns only.
    pub fn step(&self, objective: &Objective) -> Option<RBig> {
        let costs = || objective.terms.iter().filter(|term| !term.1.is_zero());
        let denominator = common_denominator(costs().map(|term| &term.1));
        let divisor = costs().fold(IBig::ZERO, |divisor, term| (&divisor).gcd(term.1.numerator()).into());
        let step = RBig::from_parts(divisor.max(IBig::ONE), denominator);
        costs().all(|term| self.columns[term.0].is_integer).then_some(step)
    }

    /// The front's points, each made better by the front gap and the margins.
    fn moved_points(&self) -> Vec<Vec<RBig>> {
        let moved = |(k, value): (usize, &RBig)| {
            let (margin, whole) = (&self.margins[k], value + &self.objectives[k].constant);
            value - &self.front_gap * whole.abs() - &margin.absolute - &margin.relative * value.clone().abs()
        };
        self.points.iter().map(|point| point.values.iter().enumerate().map(moved).collect()).collect()
    }

    /// An outcome that lies in no gap is no better, in any objective, than some moved point or some mix that the front allows.
    pub fn gaps(&self) -> Vec<Gap> {
        let (points, steps) = (self.moved_points(), Vec::from_iter(self.objectives.iter().map(|own| self.step(own))));
        // What is not covered lies strictly under a corner, and so under the last multiple of a step.
        let under = |corner: &[Option<&RBig>]| {
            let limit = |(side, step): (&Option<&RBig>, &Option<RBig>)| {
                side.map(|side| step.as_ref().map_or(side.clone(), |step| step * ((side / step).ceil() - IBig::ONE)))
            };
            Gap { vertices: vec![corner.iter().zip(&steps).map(limit).collect()], normal: Vec::new() }
        };
        if self.is_convex && !points.is_empty() {
            return hull::gaps(&points);
        } else if self.objectives.len() != 2 {
            let mut gaps = Vec::from_iter(corners(&points, self.objectives.len()).iter().map(|corner| under(corner)));
            gaps.sort();
            return gaps;
        }
        // This is sound in any order. Take the last point that an outcome lies to the right of: the outcome is above that
        // point or the segment that leaves it, or else in the gap that follows.
        let mut gaps = Vec::new();
        for next in 0..=points.len() {
            match (next.checked_sub(1).map(|index| &points[index]), points.get(next)) {
                (Some(from), Some(to)) if self.points[next].is_joined => {
                    let vertices = [from, to].map(|end| end.iter().cloned().map(Some).collect()).into();
                    gaps.push(Gap { vertices, normal: vec![&from[1] - &to[1], &to[0] - &from[0]] });
                }
                (from, to) => gaps.push(under(&[to.map(|to| &to[0]), from.map(|from| &from[1])])),
            }
        }
        gaps
    }
}

/// The local upper bounds (Klamroth, Lacour and Vanderpooten, 2015): an outcome that no point covers is strictly under one.
fn corners(points: &[Vec<RBig>], width: usize) -> Vec<Vec<Option<&RBig>>> {
    // Values are compared by their ranks, and the rank after the last is infinite.
    let mut sorted = Vec::from_iter(points.iter().flatten());
    sorted.sort();
    let mut corners = vec![vec![sorted.len(); width]];
    for point in points {
        let point = Vec::from_iter(point.iter().map(|value| sorted.partition_point(|&other| other < value)));
        let hit = Vec::from_iter(corners.extract_if(.., |corner| corner.iter().zip(&point).all(|(a, b)| a > b)));
        for k in 0..width {
            let mut parts = hit.clone();
            parts.iter_mut().for_each(|part| part[k] = point[k]);
            // In descending order, a part comes after any that contains it.
            parts.sort_by(|a, b| b.cmp(a));
            let mut level = Vec::from_iter(corners.extract_if(.., |corner| corner[k] == point[k]));
            for part in parts {
                if !level.iter().any(|corner| corner.iter().zip(&part).all(|(a, b)| a >= b)) {
                    level.push(part);
                }
            }
            corners.extend(level);
        }
    }
    corners.iter().map(|corner| corner.iter().map(|&rank| sorted.get(rank).copied()).collect()).collect()
}
