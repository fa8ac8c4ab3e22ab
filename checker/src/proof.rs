//! Follows the steps of a proof. At each node, every solution that is in the node and in a gap not given up is in a live gap.
//!
//! Rationals are brought to common denominators once, so that a step needs only integers.

use dashu_int::IBig;
use dashu_int::ops::DivEuclid;
use dashu_ratio::RBig;

use crate::gaps::{Gap, common_denominator};
use crate::statement::{Statement, Terms};
use crate::step::{Bound, Step};
use crate::text::{Outcome, require};

/// The lower and the upper one. None is infinite.
type Sides = [Option<IBig>; 2];

/// An objective, a row of the model, or the row of a split.
struct Row {
    /// In units of `1 / entry_unit`.
    terms: Vec<(usize, IBig)>,
    /// In units of `1 / (entry_unit * value_unit)`.
    sides: Sides,
    indicator: Option<(usize, u8)>,
}

/// What a child adds to its parent.
#[derive(Default)]
struct Child {
    /// A column, 0 for its lower bound or 1 for its upper, and the value.
    bounds: Vec<(usize, usize, IBig)>,
    row: Option<Row>,
    live: Vec<usize>,
}

pub(crate) struct Proof<'a> {
    statement: &'a Statement,
    entry_unit: IBig,
    value_unit: IBig,
    /// Each gap's vertices, in the rows' units times the gap's own denominator; and that denominator.
    gaps: Vec<(Vec<Vec<Option<IBig>>>, IBig)>,
    /// In units of `1 / value_unit`.
    bounds: Vec<Sides>,
    /// The bounds that the path has replaced.
    trail: Vec<(usize, usize, Option<IBig>)>,
    rows: Vec<Row>,
    live: Vec<usize>,
    /// The second children on the path, each with the length of its parent's trail and rows.
    pending: Vec<(Child, [usize; 2])>,
    /// The coefficients of a sum. They are all zero between steps.
    slopes: Vec<IBig>,
    pub is_certified: Vec<bool>,
    pub is_finished: bool,
}

/// `number * unit`, which must be an integer.
fn scaled(number: &RBig, unit: &IBig) -> IBig {
    number.numerator() * (unit / number.denominator())
}

fn are_crossed(bounds: &Sides) -> bool {
    matches!(bounds, [Some(lower), Some(upper)] if lower > upper)
}

impl<'a> Proof<'a> {
    pub fn new(statement: &'a Statement, gaps: &[Gap]) -> Self {
        let Statement { columns, rows, objectives, .. } = statement;
        let terms = rows.iter().map(|row| &row.terms).chain(objectives.iter().map(|objective| &objective.terms));
        let sides = rows.iter().flat_map(|row| &row.sides).flatten();
        let entry_unit = IBig::from(common_denominator(terms.flatten().map(|term| &term.1).chain(sides)));
        let value_unit = IBig::from(common_denominator(columns.iter().flat_map(|column| &column.bounds).flatten()));
        let unit = &entry_unit * &value_unit;
        let row = |terms: &Terms, sides: &[Option<RBig>; 2], indicator| Row {
            terms: terms.iter().map(|(column, entry)| (*column, scaled(entry, &entry_unit))).collect(),
            sides: sides.each_ref().map(|side| side.as_ref().map(|side| scaled(side, &unit))),
            indicator,
        };
        let objectives = objectives.iter().map(|objective| row(&objective.terms, &[None, None], None));
        let rows = objectives.chain(rows.iter().map(|own| row(&own.terms, &own.sides, own.indicator))).collect();
        let gaps = Vec::from_iter(gaps.iter().map(|gap| {
            let denominator = IBig::from(common_denominator(gap.vertices.iter().flatten().flatten()));
            let side = |side: &Option<RBig>| side.as_ref().map(|side| scaled(side, &denominator) * &unit);
            (gap.vertices.iter().map(|vertex| vertex.iter().map(side).collect()).collect(), denominator)
        }));
        let bounds = Vec::from_iter(columns.iter().map(|column| {
            let [lower, upper] = column.range();
            [lower, upper].map(|bound| bound.map(|bound| scaled(&bound, &value_unit)))
        }));
        let live = if bounds.iter().any(are_crossed) { Vec::new() } else { (0..gaps.len()).collect() };
        let is_certified = vec![true; gaps.len()];
        let (trail, pending, slopes) = (Vec::new(), Vec::new(), vec![IBig::ZERO; columns.len()]);
        let is_finished = false;
        Self {
            statement,
            entry_unit,
            value_unit,
            gaps,
            bounds,
            trail,
            rows,
            live,
            pending,
            slopes,
            is_certified,
            is_finished,
        }
    }

    pub fn follow(&mut self, step: Step) -> Outcome<()> {
        let children = match step {
            Step::Sum { multipliers, bounds } => return self.sum(&multipliers, &bounds),
            Step::Branch(bound) => {
                let opposite = bound.opposite(self.is_integer(bound.column)?);
                [bound, opposite].map(|bound| self.child(vec![self.in_units(&bound)], None))
            }
            Step::Split { side, terms } => {
                let is_integer =
                    terms.iter().try_fold(true, |all, term| self.is_integer(term.0).map(|own| all && own))?;
                let terms = Vec::from_iter(terms.into_iter().map(|(column, entry)| (column, entry * &self.entry_unit)));
                let [above, side] =
                    [&side + u8::from(is_integer), side].map(|side| side * &self.entry_unit * &self.value_unit);
                let rows = [(terms.clone(), [Some(above), None]), (terms, [None, Some(side)])];
                rows.map(|(terms, sides)| self.child(Vec::new(), Some(Row { terms, sides, indicator: None })))
            }
            Step::Set { set, place } => {
                let set = self.statement.sets.get(set).filter(|set| place < set.members.len());
                let set = set.ok_or("there is no such member of a set")?;
                let zeros = [&set.members[place + 1..], &set.members[..place + 2 - set.width]];
                zeros.map(|columns| self.child(columns.iter().flat_map(|&column| at_zero(column)).collect(), None))
            }
            Step::Semi(index) => {
                let bounds = self.statement.columns.get(index).ok_or("there is no such column")?.rounded_bounds();
                let bound = |side: usize| Some((index, side, scaled(bounds[side].as_ref()?, &self.value_unit)));
                [at_zero(index).into(), (0..2).filter_map(bound).collect()].map(|bounds| self.child(bounds, None))
            }
            Step::Focus(mut gaps) => {
                gaps.sort_unstable();
                let (first, second) = self.live.iter().partition(|gap| gaps.binary_search(gap).is_ok());
                [first, second].map(|live| Child { live, ..Child::default() })
            }
            Step::Open(gaps) => {
                for gap in gaps {
                    *self.is_certified.get_mut(gap).ok_or("there is no such gap")? = false;
                }
                self.live.retain(|&gap| self.is_certified[gap]);
                return Ok(());
            }
            Step::Leaf => return self.leave(),
        };
        let [first, second] = children;
        self.pending.push((second, [self.trail.len(), self.rows.len()]));
        self.enter(first);
        Ok(())
    }

    fn is_integer(&self, column: usize) -> Outcome<bool> {
        Ok(self.statement.columns.get(column).ok_or("there is no such column")?.is_integer)
    }

    fn in_units(&self, bound: &Bound) -> (usize, usize, IBig) {
        (bound.column, usize::from(bound.is_upper), &bound.value * &self.value_unit)
    }

    fn child(&self, bounds: Vec<(usize, usize, IBig)>, row: Option<Row>) -> Child {
        Child { bounds, row, live: self.live.clone() }
    }

    fn enter(&mut self, child: Child) {
        self.live = child.live;
        self.rows.extend(child.row);
        child.bounds.into_iter().for_each(|bound| self.tighten(bound));
    }

    fn tighten(&mut self, (column, side, value): (usize, usize, IBig)) {
        let bounds = &mut self.bounds[column];
        if bounds[side].as_ref().is_none_or(|old| if side == 0 { value > *old } else { value < *old }) {
            self.trail.push((column, side, bounds[side].replace(value)));
        }
        if are_crossed(bounds) {
            self.live.clear();
        }
    }

    fn leave(&mut self) -> Outcome<()> {
        if let Some(gap) = self.live.iter().find(|&&gap| self.is_certified[gap]) {
            return Err(format!("nothing rules out a solution in gap {gap} at this leaf"));
        }
        let Some((child, [trail, rows])) = self.pending.pop() else {
            self.is_finished = true;
            return Ok(());
        };
        self.trail.drain(trail..).rev().for_each(|(column, side, old)| self.bounds[column][side] = old);
        self.rows.truncate(rows);
        self.enter(child);
        Ok(())
    }

    /// The greatest weighted sum of the objectives in a gap. Rounding it down changes no test of whether an integer exceeds it.
    fn ceiling(&self, gap: usize, weights: &[&(usize, IBig)]) -> Option<IBig> {
        let (vertices, denominator) = &self.gaps[gap];
        let score = |vertex: &Vec<Option<IBig>>| {
            weights.iter().try_fold(IBig::ZERO, |sum, (k, weight)| Some(sum + weight * vertex[*k].as_ref()?))
        };
        let most = vertices.iter().try_fold(None, |most, vertex| Some(most.max(Some(score(vertex)?))))??;
        Some(most.div_euclid(denominator))
    }

    /// The rows add up to `slopes . x - sides <= weights . objectives`, and the bounds give the left side a least value.
    fn sum(&mut self, multipliers: &[(usize, IBig)], implied: &[Bound]) -> Outcome<()> {
        if self.live.is_empty() {
            return Ok(());
        }
        let (mut least, mut weights, mut columns) = (IBig::ZERO, Vec::new(), Vec::new());
        for pair @ (index, multiplier) in multipliers.iter().filter(|pair| !pair.1.is_zero()) {
            let (row, is_upper) = (self.rows.get(*index).ok_or("there is no such row")?, *multiplier > IBig::ZERO);
            if *index < self.statement.objectives.len() {
                require(is_upper, "an objective has a negative weight")?;
                weights.push(pair);
            } else {
                least -= multiplier * row.sides[usize::from(is_upper)].as_ref().ok_or("a row has no such side")?;
            }
            if let Some((column, value)) = row.indicator {
                let is_on = self.bounds[column].iter().all(|bound| *bound == Some(&self.value_unit * value));
                require(is_on, "the indicator of a row is not fixed")?;
            }
            for (column, entry) in &row.terms {
                // Most columns of a deep node are fixed at 0, and add nothing.
                if !matches!(&self.bounds[*column], [Some(lower), Some(upper)] if lower.is_zero() && upper.is_zero()) {
                    columns.extend(self.slopes[*column].is_zero().then_some(*column));
                    self.slopes[*column] += multiplier * entry;
                }
            }
        }
        let slopes =
            implied.iter().map(|bound| self.slopes.get(bound.column).cloned().ok_or("there is no such column"));
        let (slopes, mut unbounded) = (slopes.collect::<Result<Vec<_>, _>>()?, Vec::new());
        for column in columns {
            let slope = std::mem::take(&mut self.slopes[column]);
            match &self.bounds[column][usize::from(slope < IBig::ZERO)] {
                Some(bound) => least += slope * bound,
                None => unbounded.extend((!slope.is_zero()).then_some(column)),
            }
        }
        let mut ceilings = Vec::from_iter(self.live.iter().map(|&gap| (gap, self.ceiling(gap, &weights))));
        ceilings
            .retain(|(_, ceiling)| !unbounded.is_empty() || ceiling.as_ref().is_none_or(|ceiling| least <= *ceiling));
        self.live = ceilings.iter().map(|item| item.0).collect();
        let highest = ceilings.into_iter().try_fold(None, |most, item| Some(most.max(Some(item.1?))));
        for (bound, slope) in implied.iter().zip(slopes) {
            // With the opposite bound, the sum must rule out all gaps that are left.
            let (column, side, value) = self.in_units(&bound.opposite(self.is_integer(bound.column)?));
            let raised = &least + &slope * (value - self.bounds[column][side].clone().unwrap_or_default());
            let applies = (slope > IBig::ZERO) == bound.is_upper && unbounded.iter().all(|&other| other == column);
            let follows =
                highest.as_ref().is_some_and(|highest| highest.as_ref().is_none_or(|own| applies && raised > *own));
            require(follows, "a bound does not follow from the sum")?;
        }
        implied.iter().for_each(|bound| self.tighten(self.in_units(bound)));
        Ok(())
    }
}

fn at_zero(column: usize) -> [(usize, usize, IBig); 2] {
    [0, 1].map(|side| (column, side, IBig::ZERO))
}
