//! Turns a relaxation's nearly integral point into checked solutions.

use std::collections::HashMap;

use foldhash::fast::FixedState;

use super::completion::{Completion, CompletionLp, Rejection};
use crate::engine::meter::Meter;
use crate::engine::native::part;
use crate::engine::native::presolve::PresolvedProblem;
use crate::engine::objective::{Completions, Criterion, Goal, Margin, Wanted};
use crate::engine::shared::Shared;
use crate::engine::sync::lock;
use crate::front::general::Vector;
use crate::front::{NO_LIMIT, Pair, Point};
use crate::lp::Entry;

/// Entries of settled assignments that are remembered at most.
const MEMORY: usize = 1 << 20;

/// What the archive has seen of an assignment.
enum Settled {
    /// The one that dominates all others.
    Point(Point),
    /// Its chain, to this relative margin.
    Chain(f64),
}

pub struct SolutionChecker<'a> {
    pub shared: &'a Shared<'a>,
    pub problem: &'a PresolvedProblem,
    /// Without and with the rows of a norm, each made when first needed.
    pub completions: [Option<Box<CompletionLp>>; 2],
    settled: HashMap<Vec<(u32, u64)>, Settled, FixedState>,
    remembered: usize,
    assignment: Vec<Entry>,
    continuous_costs: [bool; 2],
    /// See [`Completion::is_guess`].
    is_guess: bool,
    /// Set once an outcome is too large to hold every step.
    pub overflowed: bool,
}

impl<'a> SolutionChecker<'a> {
    pub fn new(shared: &'a Shared<'a>, problem: &'a PresolvedProblem) -> Self {
        Self {
            shared,
            problem,
            completions: [None, None],
            settled: HashMap::default(),
            remembered: 0,
            assignment: Vec::new(),
            continuous_costs: [0, 1].map(|k| problem.mip.has_continuous_cost(k)),
            is_guess: false,
            overflowed: false,
        }
    }

    pub fn makes_chains(&self) -> bool {
        self.continuous_costs == [true; 2] && self.problem.mip.objective_count() == 2
    }

    /// Rounds the integer columns of `values`, and gives the archive and the goal the best that can be made of them.
    /// `estimate` is the relaxation's outcome. Without one the assignment is a guess, and is completed even if it looks useless.
    pub fn consider(
        &mut self,
        values: &[f64],
        estimate: Option<Pair>,
        goal: &mut Goal,
        finder: &'static str,
        meter: &mut Meter,
    ) -> Result<(), Rejection> {
        self.is_guess = estimate.is_none();
        self.credit(finder, meter, |checker, meter| checker.round_and_record(values, estimate, goal, meter))
    }

    /// Gives them all that they could want of this one assignment.
    pub fn settle(
        &mut self,
        values: &[f64],
        goal: &mut Goal,
        finder: &'static str,
        meter: &mut Meter,
    ) -> Result<(), Rejection> {
        self.is_guess = false;
        match goal.completions() {
            Completions::InBoxes(boxes) if self.shared.problem.may_have_segments() => {
                self.credit(finder, meter, |checker, meter| {
                    checker.round(values, meter);
                    checker.completion(false, meter).cover_boxes(boxes, meter)
                })
            }
            _ => self.credit(finder, meter, |checker, meter| checker.round_and_record(values, None, goal, meter)),
        }
    }

    /// Names `finder` if `work` gains an outcome.
    fn credit<T>(
        &mut self,
        finder: &'static str,
        meter: &mut Meter,
        work: impl FnOnce(&mut Self, &mut Meter) -> Result<T, Rejection>,
    ) -> Result<T, Rejection> {
        let (began, shared, before) = (meter.begin(), self.shared, self.shared.version());
        let result = shared.problem.asking(meter, |meter| work(self, meter)).unwrap_or(Err(Rejection::Stopped));
        let has_gained = self.shared.version() != before;
        if has_gained {
            *lock(&self.shared.finder) = Some(finder);
        }
        meter.end(part::SOLUTION_CHECK, began, usize::from(has_gained));
        result
    }

    /// Records the outcomes that share their integer columns with `point`.
    pub fn record_chain(&mut self, point: &Point, meter: &mut Meter) {
        let margin = Margin::exact(self.shared.problem.resolutions);
        self.is_guess = false;
        self.round(&self.problem.assignment_of(&point.solution), meter);
        // What is recorded is checked, and nothing relies on there being no more.
        self.completion(false, meter).record_chain(margin, meter).unwrap_or_default();
    }

    /// Records a few of those that share them with `values`, near the best by `weights`.
    pub fn sketch_chain(&mut self, values: &[f64], weights: Pair, finder: &'static str, meter: &mut Meter) {
        self.is_guess = true;
        let sketched = self.credit(finder, meter, |checker, meter| {
            checker.round(values, meter);
            checker.completion(false, meter).sketch_chain(weights, meter)
        });
        sketched.unwrap_or_default();
    }

    /// With three objectives or more: records the best by `weights` of those that share them with `values`.
    pub fn best_completion(&mut self, values: &[f64], weights: &Vector, meter: &mut Meter) -> Result<Point, Rejection> {
        self.is_guess = true;
        self.credit(part::SOLUTION_CHECK, meter, |checker, meter| {
            checker.round(values, meter);
            checker.completion(false, meter).best_anywhere(weights, meter).inspect(|point| checker.shared.record(point))
        })
    }

    fn round(&mut self, values: &[f64], meter: &mut Meter) {
        let integers = values[..self.problem.mip.integers].iter().enumerate().filter(|item| item.1.abs() > 0.5);
        self.assignment.clear();
        self.assignment.extend(integers.map(|(j, value)| (j as u32, value.round())));
        meter.work += self.problem.mip.integers as u64;
    }

    /// For the assignment just rounded.
    fn completion(&mut self, has_norm: bool, meter: &Meter) -> Completion<'_> {
        let lp = self.completions[usize::from(has_norm)]
            .get_or_insert_with(|| Box::new(CompletionLp::new(self.shared, self.problem, has_norm, meter.control)));
        let mut completion = Completion::new(self.shared, self.problem, lp);
        completion.is_guess = self.is_guess;
        completion.assign(&self.assignment);
        completion
    }

    fn round_and_record(
        &mut self,
        values: &[f64],
        estimate: Option<Pair>,
        goal: &mut Goal,
        meter: &mut Meter,
    ) -> Result<(), Rejection> {
        let mip = &self.problem.mip;
        self.round(values, meter);
        let of_integers = [0, 1].map(|k| {
            mip.offset[k] + self.assignment.iter().map(|&(j, value)| mip.costs[k][j as usize] * value).sum::<f64>()
        });
        let estimate = estimate
            .map(|estimate| [0, 1].map(|k| if self.continuous_costs[k] { estimate[k] } else { of_integers[k] }));
        if !estimate.is_none_or(|estimate| goal.is_worth_checking(estimate)) {
            return Ok(());
        }
        let point = if self.problem.continuous.is_empty() {
            let solution = self.problem.restore(&self.assignment, self.shared.problem.model.columns.len());
            meter.work += self.shared.problem.check_work(&solution);
            Some(self.shared.problem.check_within_tolerance(solution).map_err(|_| Rejection::Infeasible)?)
        } else {
            self.complete(goal, of_integers, meter)?
        };
        if let Some(point) = &point {
            self.overflowed |= !self.shared.problem.is_exact_at(&point.solution);
            self.shared.record(point);
        }
        goal.update(point.as_ref());
        Ok(())
    }

    /// None if the archive has it all already. `of_integers` is the outcome without the presolved problem's continuous columns.
    fn complete(&mut self, goal: &mut Goal, of_integers: Pair, meter: &mut Meter) -> Result<Option<Point>, Rejection> {
        let key: Vec<_> = self.assignment.iter().map(|&(j, value)| (j, value.to_bits())).collect();
        let (wanted, has_segments) = (goal.completions(), self.shared.problem.may_have_segments());
        match (&wanted, self.settled.get(&key)) {
            (Completions::All(margin), Some(&Settled::Chain(gap))) if gap <= margin.gap => return Ok(None),
            (Completions::All(_), Some(Settled::Point(_))) => return Ok(None),
            (_, Some(Settled::Point(point))) => return Ok(Some(point.clone())),
            _ => {}
        }
        let (makes_chains, settled) = (self.makes_chains(), usize::from(self.continuous_costs[0]));
        let asked = if let Completions::Best(subproblem) = wanted { Some(subproblem) } else { None };
        let has_norm = makes_chains && asked.is_some_and(|asked| matches!(asked.criterion, Criterion::Norm { .. }));
        let mut completion = self.completion(has_norm, meter);
        let is_any_point = asked.is_some_and(|asked| asked.criterion.weights() == [0.0; 2]);
        completion.may_be_unbounded = is_any_point;
        // Without chains or faces, continuous columns move one objective at most, so one point dominates all others.
        let seen = match wanted {
            Completions::Best(asked) if makes_chains => {
                return completion.best(&asked.criterion, asked.limit, meter).map(Some);
            }
            Completions::Best(_) if is_any_point => {
                return completion.best(&completion.ideal(), NO_LIMIT, meter).map(Some);
            }
            Completions::InBoxes(boxes) if has_segments || boxes.query.wanted == Wanted::Any => {
                return completion.best_for_boxes(boxes, meter).map(Some);
            }
            Completions::InBoxes(boxes) => Settled::Point(completion.best_for_boxes(boxes, meter)?),
            Completions::All(margin) if makes_chains => {
                completion.record_chain(margin, meter)?;
                Settled::Chain(margin.gap)
            }
            Completions::Best(_) | Completions::All(_) => {
                Settled::Point(completion.only_point(settled, of_integers[settled], meter)?)
            }
        };
        let point = if let Settled::Point(point) = &seen { Some(point.clone()) } else { None };
        self.remembered += key.len() + 4 + point.as_ref().map_or(0, |point| point.solution.nonzeros().count());
        if self.remembered > MEMORY {
            (self.settled, self.remembered) = Default::default();
        }
        self.settled.insert(key, seen);
        Ok(point)
    }
}
