//! Follows a proof for one gap, and spells out what a certificate leaves to its checker: the bounds that each sum uses.

use std::collections::BTreeMap;
use std::io;

use counterpoint_checker::{Bound, Gap, Statement, Step, Terms};
use dashu_int::IBig;
use dashu_ratio::RBig;

use super::Tree;
use super::file::{Combination, Constraint, File, Reason, Sense};

/// A constraint's number, and its right-hand side.
type Side = (usize, RBig);

/// Stands for the opposite of a cut with continuous columns. VIPR cannot assume that, so it derives the cut in its place.
const OPPOSITE_OF_GOAL: usize = usize::MAX;

struct Row {
    terms: Terms,
    /// The lower and the upper one.
    sides: [Option<Side>; 2],
}

/// What is left to do for a division, once its present child has reached its goal.
enum Pending {
    /// The second child starts at this step, with that constraint. If the first has made an assumption, so does the second.
    Second {
        step: usize,
        constraint: Constraint,
        assumption: Option<usize>,
        depth: [usize; 2],
        is_bound: bool,
    },
    Unsplit {
        first: [usize; 2],
        assumption: usize,
    },
}

struct Translation<'a> {
    statement: &'a Statement,
    gap: &'a Gap,
    file: File,
    bounds: Vec<[Option<Side>; 2]>,
    trail: Vec<(usize, usize, Option<Side>)>,
    rows: Vec<Row>,
    /// With several vertices, the lower bound on the share of each, and then the row that adds the shares up to 1.
    shares: Vec<usize>,
    /// The cut that is being derived. Otherwise the goal is an absurdity.
    goal: Option<Constraint>,
}

fn untranslatable() -> io::Error {
    io::Error::other("an internal error: the proof has a step that VIPR cannot state")
}

pub fn translate(statement: &Statement, number: usize, gap: &Gap, tree: &Tree) -> io::Result<File> {
    let (bounds, trail, rows, shares) = Default::default();
    let mut translation =
        Translation { statement, gap, file: File::default(), bounds, trail, rows, shares, goal: None };
    translation.file.comment =
        format!("The model has no solution in gap {number}. The objectives are minimised, without constants.");
    translation.state_model();
    if translation.round_bounds().is_none() {
        translation.follow(number, tree).ok_or_else(untranslatable)?;
    }
    Ok(translation.file)
}

impl Translation<'_> {
    fn state_model(&mut self) {
        let Self { statement, gap, file, .. } = self;
        for (index, column) in statement.columns.iter().enumerate() {
            file.variables.push((format!("x{index}"), column.is_integer));
            self.bounds.push([0, 1].map(|side| {
                let (name, value) = (format!("{}{index}", ["lower", "upper"][side]), column.bounds[side].clone()?);
                Some((file.add_bound(&name, &Constraint::bound(index, side == 1, value.clone())), value))
            }));
        }
        let (first_share, shares) = (file.variables.len(), if gap.vertices.len() > 1 { gap.vertices.len() } else { 0 });
        for vertex in 0..shares {
            file.variables.push((format!("share{vertex}"), false));
            self.shares.push(
                file.add_bound(&format!("vertex{vertex}"), &Constraint::bound(first_share + vertex, false, RBig::ZERO)),
            );
        }
        if shares > 0 {
            let terms = (0..shares).map(|vertex| (first_share + vertex, RBig::ONE)).collect();
            self.shares.push(file.add_row("shares", &Constraint { terms, sense: Sense::Equal, side: RBig::ONE }));
        }
        for (k, objective) in statement.objectives.iter().enumerate() {
            let limits: Option<Vec<RBig>> = gap.vertices.iter().map(|vertex| vertex[k].clone()).collect();
            let upper = limits.map(|limits| {
                let mixed = (0..shares).map(|vertex| (first_share + vertex, -&limits[vertex]));
                let terms = objective.terms.iter().cloned().chain(mixed).collect();
                let side = if shares > 0 { RBig::ZERO } else { limits[0].clone() };
                (
                    file.add_row(
                        &format!("objective{k}"),
                        &Constraint { terms, sense: Sense::AtMost, side: side.clone() },
                    ),
                    side,
                )
            });
            self.rows.push(Row { terms: objective.terms.clone(), sides: [None, upper] });
        }
        for (index, row) in statement.rows.iter().enumerate() {
            let mut add = |name: &str, sense, side: &Option<RBig>| {
                let constraint = Constraint { terms: row.terms.clone(), sense, side: side.clone()? };
                Some((file.add_row(&format!("row{index}{name}"), &constraint), constraint.side))
            };
            let sides = match &row.sides {
                [lower, upper] if lower == upper => std::array::from_fn({
                    let both = add("", Sense::Equal, lower);
                    move |_| both.clone()
                }),
                [lower, upper] => [add("lower", Sense::AtLeast, lower), add("upper", Sense::AtMost, upper)],
            };
            self.rows.push(Row { terms: row.terms.clone(), sides });
        }
    }

    /// Like the methods below, this returns the number of an absurdity or the goal, as soon as it has derived one.
    fn round_bounds(&mut self) -> Option<usize> {
        self.statement.columns.iter().enumerate().find_map(|(column, own)| {
            for (side, rounded) in own.rounded_bounds().into_iter().enumerate() {
                if let Some(((number, _), rounded)) =
                    self.bounds[column][side].clone().zip(rounded).filter(|(old, new)| old.1 != *new)
                {
                    let bound = Constraint::bound(column, side == 1, rounded);
                    let number = self.file.derive(&bound, Reason::Rounding(&[(number, RBig::ONE)].into()));
                    self.bounds[column][side] = Some((number, bound.side));
                }
            }
            self.refute_crossed(column)
        })
    }

    fn refute_crossed(&mut self, column: usize) -> Option<usize> {
        let [Some(lower), Some(upper)] = &self.bounds[column] else { return None };
        let combination = (lower.1 > upper.1).then(|| [(lower.0, RBig::NEG_ONE), (upper.0, RBig::ONE)].into())?;
        Some(self.file.derive(&Constraint::absurdity(), Reason::Linear(&combination)))
    }

    fn tighten(&mut self, number: usize, Constraint { terms, sense, side: value }: Constraint) -> Option<usize> {
        let (column, side) = (terms[0].0, sense as usize);
        let old = &mut self.bounds[column][side];
        if old.as_ref().is_none_or(|old| if side == 0 { value > old.1 } else { value < old.1 }) {
            self.trail.push((column, side, old.replace((number, value))));
        }
        self.refute_crossed(column)
    }

    fn enter(&mut self, number: usize, constraint: Constraint, is_bound: bool) -> Option<usize> {
        if is_bound {
            return self.tighten(number, constraint);
        }
        let mut sides = [None, None];
        sides[constraint.sense as usize] = Some((number, constraint.side));
        self.rows.push(Row { terms: constraint.terms, sides });
        None
    }

    /// None if the proof cannot be translated.
    fn follow(&mut self, gap: usize, tree: &Tree) -> Option<()> {
        let (mut step, mut path, mut reached) = (0, Vec::new(), None);
        loop {
            reached = match (reached, path.pop_if(|_| reached.is_some())) {
                (None, _) => {
                    step += 1;
                    match &tree.steps[step - 1] {
                        Step::Sum { multipliers, bounds } => self.sum(multipliers, bounds)?,
                        Step::Focus(gaps) if !gaps.contains(&gap) => {
                            step = tree.ends[step];
                            None
                        }
                        Step::Focus(_) | Step::Open(_) => None,
                        division => self.divide(division, tree.ends.get(step).copied()?, &mut path)?,
                    }
                }
                (Some(_), None) => return Some(()),
                (Some(derived), Some(Pending::Second { step: start, constraint, assumption, depth, is_bound })) => {
                    self.trail.drain(depth[0]..).rev().for_each(|(column, side, old)| self.bounds[column][side] = old);
                    self.rows.truncate(depth[1]);
                    step = start;
                    let number = match assumption {
                        Some(first) => {
                            let assumption = self.file.derive(&constraint, Reason::Assumption);
                            path.push(Pending::Unsplit { first: [derived, first], assumption });
                            assumption
                        }
                        None => self.goal.take().map(|_| derived)?,
                    };
                    self.enter(number, constraint, is_bound)
                }
                (Some(derived), Some(Pending::Unsplit { first, assumption })) => {
                    let goal = self.goal.clone().unwrap_or_else(Constraint::absurdity);
                    Some(self.file.derive(&goal, Reason::Unsplit([first, [derived, assumption]])))
                }
            };
        }
    }

    fn divide(&mut self, division: &Step, second_step: usize, path: &mut Vec<Pending>) -> Option<Option<usize>> {
        let is_integer = |column: usize| self.statement.columns[column].is_integer;
        let ([first, constraint], can_assume) = match division {
            Step::Branch(bound) if is_integer(bound.column) => {
                ([bound, &bound.opposite(true)].map(as_constraint), true)
            }
            Step::Split { side, terms } => {
                let can_assume = terms.iter().all(|term| is_integer(term.0));
                let terms = Vec::from_iter(terms.iter().map(|(column, entry)| (*column, entry.clone().into())));
                let sides = [(Sense::AtLeast, side + u8::from(can_assume)), (Sense::AtMost, side.clone())];
                (sides.map(|(sense, side)| Constraint { terms: terms.clone(), sense, side: side.into() }), can_assume)
            }
            _ => return None,
        };
        let assumption = can_assume.then(|| self.file.derive(&first, Reason::Assumption));
        if !can_assume && self.goal.replace(constraint.clone()).is_some() {
            return None;
        }
        let (depth, is_bound) = ([self.trail.len(), self.rows.len()], matches!(division, Step::Branch(_)));
        path.push(Pending::Second { step: second_step, constraint, assumption, depth, is_bound });
        Some(self.enter(assumption.unwrap_or(OPPOSITE_OF_GOAL), first, is_bound))
    }

    /// Cancels terms of a row `terms <= side` with their bounds. None if one has no bound.
    fn cancel(&self, terms: &[(usize, RBig)], side: &mut RBig, combination: &mut Combination) -> Option<()> {
        for (column, slope) in terms {
            let (number, bound) = self.bounds[*column][usize::from(*slope < RBig::ZERO)].as_ref()?;
            *combination.entry(*number).or_default() -= slope;
            *side -= slope * bound;
        }
        Some(())
    }

    /// The rows of a sum, as `terms <= side`. None if it has an objective that is not limited in this gap.
    fn add_up(&self, multipliers: &[(usize, IBig)]) -> Option<(Terms, RBig, Combination)> {
        let (mut slopes, mut side, mut combination) = (BTreeMap::<usize, RBig>::new(), RBig::ZERO, Combination::new());
        for (row, multiplier) in multipliers {
            let Row { terms, sides } = &self.rows[*row];
            let (number, value) = sides[usize::from(*multiplier > IBig::ZERO)].as_ref()?;
            *combination.entry(*number).or_default() += RBig::from(multiplier.clone());
            side += value * multiplier;
            terms.iter().for_each(|(column, entry)| *slopes.entry(*column).or_default() += entry * multiplier);
        }
        if let Some((&total, lower_bounds)) = self.shares.split_last() {
            // A mix of the vertices scores no more than the highest of them.
            let score = |vertex: &Vec<Option<RBig>>| {
                let terms = multipliers.iter().filter_map(|(k, weight)| Some(vertex.get(*k)?.as_ref()? * weight));
                terms.fold(RBig::ZERO, |sum, term| sum + term)
            };
            let scores = Vec::from_iter(self.gap.vertices.iter().map(score));
            let highest = scores.iter().max()?;
            combination.extend(lower_bounds.iter().zip(&scores).map(|(&number, score)| (number, score - highest)));
            combination.insert(total, highest.clone());
            side += highest;
        }
        Some((slopes.into_iter().filter(|term| !term.1.is_zero()).collect(), side, combination))
    }

    fn sum(&mut self, multipliers: &[(usize, IBig)], bounds: &[Bound]) -> Option<Option<usize>> {
        let Some((terms, mut side, mut combination)) = self.add_up(multipliers) else {
            return bounds.is_empty().then_some(None);
        };
        let implied = BTreeMap::from_iter(bounds.iter().map(|bound| (bound.column, bound)));
        let (kept, others): (Terms, Terms) = terms.into_iter().partition(|term| implied.contains_key(&term.0));
        if self.cancel(&others, &mut side, &mut combination).is_none() {
            return bounds.is_empty().then_some(None);
        }
        let (mut least, mut whole) = (side.clone(), combination.clone());
        if self.cancel(&kept, &mut least, &mut whole).is_some() && least < RBig::ZERO {
            let Some(weight) = whole.remove(&OPPOSITE_OF_GOAL) else {
                return Some(Some(self.file.derive(&Constraint::absurdity(), Reason::Linear(&whole))));
            };
            let weight = -weight;
            whole.values_mut().for_each(|multiplier| *multiplier /= &weight);
            return Some(Some(self.file.derive(self.goal.as_ref()?, Reason::Linear(&whole))));
        }
        // All bounds follow from the old ones, so none is put to use until all are derived.
        let mut derived = Vec::new();
        self.derive_bounds(&kept, side, combination, &implied, &mut derived)?;
        Some(derived.into_iter().find_map(|(number, bound)| self.tighten(number, bound)))
    }

    /// The combination gives `terms <= side`. Halving the terms again and again keeps the text for n bounds to n log n.
    fn derive_bounds(
        &mut self,
        terms: &[(usize, RBig)],
        side: RBig,
        mut combination: Combination,
        implied: &BTreeMap<usize, &Bound>,
        derived: &mut Vec<(usize, Constraint)>,
    ) -> Option<()> {
        if terms.is_empty() {
            return Some(());
        } else if combination.remove(&OPPOSITE_OF_GOAL).is_some() {
            return None;
        }
        let row = Constraint { terms: terms.to_vec(), sense: Sense::AtMost, side };
        let number = self.file.derive(&row, Reason::Linear(&combination));
        if let [(column, slope)] = terms {
            let (bound, scaled) = (as_constraint(implied[column]), [(number, RBig::ONE / slope)].into());
            let reason = if self.statement.columns[*column].is_integer {
                Reason::Rounding(&scaled)
            } else {
                Reason::Linear(&scaled)
            };
            derived.push((self.file.derive(&bound, reason), bound));
            return Some(());
        }
        let (left, right) = terms.split_at(terms.len() / 2);
        [(left, right), (right, left)].into_iter().try_for_each(|(kept, others)| {
            let (mut side, mut combination) = (row.side.clone(), [(number, RBig::ONE)].into());
            self.cancel(others, &mut side, &mut combination)?;
            self.derive_bounds(kept, side, combination, implied, derived)
        })
    }
}

fn as_constraint(bound: &Bound) -> Constraint {
    Constraint::bound(bound.column, bound.is_upper, bound.value.clone().into())
}
