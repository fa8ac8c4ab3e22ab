//! The solutions of a front that is too large to list them. A vertex of an LP's front is stored as the statuses by which its
//! basis differs from the one before, together with the presolved LP from which its values follow.

use std::sync::Arc;

use serde::{Deserialize, Serialize};

use super::digest::Digest;
use super::side::Side;
use crate::engine::{Store, Vertex};
use crate::front::{BasisStatus, Solution};
use crate::lp::{Entry, Matrix, Postsolve, PostsolveStep, Simplex, Vertices};

/// The most memory that the solutions of one file may take.
const MOST_BYTES: usize = 4 << 30;

#[derive(Debug, Default, Serialize, Deserialize)]
pub struct Compact {
    programs: Vec<Program>,
    /// One for each outcome, and then one for each end of each segment.
    plans: Vec<Plan>,
}

/// A presolved LP and its postsolve.
#[derive(Debug, PartialEq, Serialize, Deserialize)]
struct Program {
    rows: Vec<Vec<Entry>>,
    /// Of the columns, and then of the rows.
    bounds: Vec<[Side; 2]>,
    /// For each column: the model's column, and the factor on its value.
    origins: Vec<Entry>,
    steps: Vec<Step>,
}

/// A kind, the model's column that it computes, its numbers, and the other columns that it uses.
#[derive(Debug, PartialEq, Serialize, Deserialize)]
struct Step(Kind, u32, Vec<Side>, Vec<Entry>);

#[derive(Clone, Copy, Debug, PartialEq, Serialize, Deserialize)]
#[serde(rename_all = "lowercase")]
enum Kind {
    Fixed,
    Row,
    Merged,
}

#[derive(Debug, Default, Serialize, Deserialize)]
#[serde(default)]
struct Plan {
    /// None for a plan that is given by its values alone.
    #[serde(skip_serializing_if = "Option::is_none")]
    program: Option<usize>,
    /// The variables that come to their lower bound, to their upper one, and into the basis.
    #[serde(skip_serializing_if = "has_no_changes")]
    statuses: [Vec<u32>; 3],
    /// Those that differ from the basis's values. With no program, from the values of the last such plan.
    #[serde(skip_serializing_if = "Vec::is_empty")]
    values: Vec<Entry>,
}

const STATUSES: [BasisStatus; 3] = [BasisStatus::Lower, BasisStatus::Upper, BasisStatus::Basic];

fn has_no_changes(statuses: &[Vec<u32>; 3]) -> bool {
    statuses.iter().all(Vec::is_empty)
}

impl Program {
    fn of(Vertices { postsolve, simplex }: &Vertices) -> Self {
        let step = |(&(column, step), line): (&(usize, PostsolveStep), &[Entry])| {
            let (kind, numbers, others) = match step {
                PostsolveStep::Fixed(value) => (Kind::Fixed, vec![value], Vec::new()),
                PostsolveStep::Row { entry, sides, bounds } => {
                    (Kind::Row, [&[entry][..], &sides, &bounds].concat(), line.into())
                }
                PostsolveStep::Merged { kept, ratio, bounds } => {
                    (Kind::Merged, bounds.concat(), vec![(kept as u32, ratio)])
                }
            };
            Step(kind, column as u32, numbers.into_iter().map(Side).collect(), others)
        };
        Self {
            rows: (0..simplex.height()).map(|row| simplex.row(row).into()).collect(),
            bounds: simplex.lower().iter().zip(simplex.upper()).map(|(&a, &b)| [Side(a), Side(b)]).collect(),
            origins: postsolve.origins.clone(),
            steps: postsolve.steps.iter().zip(postsolve.rows.lines()).map(step).collect(),
        }
    }

    /// None if it is not well formed.
    fn vertices(&self, Columns { places, width: original_width }: Columns) -> Option<Vertices> {
        let (width, mut rows) = (self.origins.len(), Matrix::default());
        let place = |&(column, number): &Entry| Some((*places.get(column as usize)? as u32, number));
        let is_range =
            |[Side(lower), Side(upper)]: &[Side; 2]| lower <= upper && *lower < f64::MAX && *upper > f64::MIN;
        (self.bounds.len() == width + self.rows.len() && self.bounds.iter().all(is_range)).then_some(())?;
        for row in &self.rows {
            let is_in_order =
                row.is_sorted_by(|a, b| a.0 < b.0) && row.last().is_none_or(|last| (last.0 as usize) < width);
            is_in_order.then(|| rows.push_line(row.iter().copied()))?;
        }
        let origins = self.origins.iter().map(place).collect::<Option<_>>()?;
        let mut postsolve = Postsolve { width: original_width, origins, ..Postsolve::default() };
        for Step(kind, column, numbers, others) in &self.steps {
            let others = others.iter().map(place).collect::<Option<Vec<_>>>()?;
            let step = match (kind, &Vec::from_iter(numbers.iter().map(|number| number.0))[..], &others[..]) {
                (Kind::Fixed, &[value], []) => PostsolveStep::Fixed(value),
                (Kind::Row, &[entry, a, b, c, d], _) => PostsolveStep::Row { entry, sides: [a, b], bounds: [c, d] },
                (Kind::Merged, &[a, b, c, d], &[(kept, ratio)]) => {
                    PostsolveStep::Merged { kept: kept as usize, ratio, bounds: [[a, b], [c, d]] }
                }
                _ => return None,
            };
            postsolve.push(*places.get(*column as usize)?, step, others.into_iter().filter(|_| *kind == Kind::Row));
        }
        let (lower, upper) = self.bounds.iter().map(|[lower, upper]| (lower.0, upper.0)).unzip();
        Some(Vertices { postsolve: postsolve.into(), simplex: Simplex::new(&rows, width, lower, upper) })
    }
}

/// Where the file's columns are in a model with `width` columns.
#[derive(Clone, Copy)]
pub struct Columns<'a> {
    pub places: &'a [usize],
    pub width: usize,
}

/// The last plan of one program, while a file is read.
struct Walk {
    store: Arc<Store>,
    basis: Vec<BasisStatus>,
    base: Arc<[BasisStatus]>,
}

impl Compact {
    /// None if no solution is kept as a basis. All must be within `width` columns.
    pub fn of<'a>(solutions: impl Iterator<Item = &'a Solution> + Clone, width: usize) -> Option<Self> {
        solutions.clone().find_map(Vertex::of)?;
        let (mut compact, mut values, mut bases) = (Self::default(), vec![0.0; width], Vec::new());
        let mut stores = Vec::<(&Arc<Store>, usize)>::new();
        for solution in solutions {
            let Some(vertex) = Vertex::of(solution) else {
                let last = std::mem::replace(&mut values, solution.to_dense(width));
                let changed = (0..).zip(&values).zip(last).filter(|((_, new), old)| *new != old);
                let values = changed.map(|((column, &new), _)| (column, new)).collect();
                compact.plans.push(Plan { values, ..Plan::default() });
                continue;
            };
            let known = stores.iter().find(|known| Arc::ptr_eq(known.0, &vertex.store)).map(|known| known.1);
            let program = known.unwrap_or_else(|| compact.place_of(Program::of(&vertex.store.vertices)));
            stores.extend(known.is_none().then_some((&vertex.store, program)));
            bases.resize(compact.programs.len(), Vec::new());
            let (basis, mut statuses) = (vertex.basis(), <[Vec<u32>; 3]>::default());
            bases[program].resize(basis.len(), BasisStatus::Lower);
            for ((variable, new), _) in (0..).zip(&basis).zip(&bases[program]).filter(|((_, new), old)| new != old) {
                STATUSES.iter().zip(&mut statuses).filter(|item| item.0 == new).for_each(|item| item.1.push(variable));
            }
            bases[program] = basis;
            compact.plans.push(Plan { program: Some(program), statuses, values: vertex.cleaned.to_vec() });
        }
        Some(compact)
    }

    /// Resumed runs and jobs each bring a copy of the same program.
    fn place_of(&mut self, program: Program) -> usize {
        self.programs.iter().position(|known| *known == program).unwrap_or_else(|| {
            self.programs.push(program);
            self.programs.len() - 1
        })
    }

    /// An error is what is wrong with the file.
    pub fn solutions(&self, columns: Columns) -> Result<Vec<Solution>, &'static str> {
        const MISFIT: &str = "a plan does not fit its program or the columns";
        let walk = |program: &Program| {
            let store = Store::new(program.vertices(columns)?, 0).into();
            Some(Walk { store, basis: vec![BasisStatus::Lower; program.bounds.len()], base: Arc::default() })
        };
        let mut walks =
            self.programs.iter().map(walk).collect::<Option<Vec<_>>>().ok_or("a program is not well formed")?;
        let (mut solutions, mut values, mut bytes) = (Vec::<Solution>::new(), vec![0.0; columns.width], 0);
        let (mut listed, mut before) = (Solution::default(), None::<&Plan>);
        for plan in &self.plans {
            let place = |&(column, value): &Entry| Some((*columns.places.get(column as usize)? as u32, value));
            let changes = plan.values.iter().map(place).collect::<Option<Box<[_]>>>().ok_or(MISFIT)?;
            let is_repeat = before.replace(plan).is_some_and(|before| {
                (before.program, &before.values) == (plan.program, &plan.values) && has_no_changes(&plan.statuses)
            });
            let solution = match (plan.program, solutions.last().filter(|_| is_repeat)) {
                (_, Some(last)) => last.clone(),
                (None, _) if changes.is_empty() => listed.clone(),
                (None, _) => {
                    changes.iter().for_each(|&(column, value)| values[column as usize] = value);
                    listed = Solution::from_dense(&values);
                    bytes += size_of::<Entry>() * listed.nonzeros().len();
                    listed.clone()
                }
                (Some(program), _) => {
                    let Walk { store, basis, base } = walks.get_mut(program).ok_or(MISFIT)?;
                    for (status, variables) in STATUSES.into_iter().zip(&plan.statuses) {
                        for &variable in variables {
                            *basis.get_mut(variable as usize).ok_or(MISFIT)? = status;
                        }
                    }
                    let vertex = store.vertex(basis, base, changes);
                    bytes += vertex.bytes();
                    vertex.into()
                }
            };
            if bytes > MOST_BYTES {
                return Err("its plans would take more than 4 GiB");
            }
            solutions.push(solution);
        }
        Ok(solutions)
    }

    pub fn digest(&self) -> Digest {
        let mut whole = Digest::default();
        let digest = &mut whole;
        let sparse = |digest: &mut Digest, entries: &[Entry]| {
            digest.sparse(entries.iter().map(|&(index, number)| (index as usize, number + 0.0)));
        };
        let sides =
            |digest: &mut Digest, sides: &[Side]| digest.numbers(&Vec::from_iter(sides.iter().map(|side| side.0)));
        [self.programs.len(), self.plans.len()].into_iter().for_each(|count| digest.count(count));
        for Program { rows, bounds, origins, steps } in &self.programs {
            [rows.len(), steps.len()].into_iter().for_each(|count| digest.count(count));
            rows.iter().chain([origins]).for_each(|entries| sparse(digest, entries));
            sides(digest, bounds.as_flattened());
            for Step(kind, column, numbers, others) in steps {
                [*kind as usize, *column as usize].into_iter().for_each(|count| digest.count(count));
                sides(digest, numbers);
                sparse(digest, others);
            }
        }
        for Plan { program, statuses, values } in &self.plans {
            digest.count(program.map_or(0, |program| program.saturating_add(1)));
            statuses.iter().for_each(|own| digest.sparse(own.iter().map(|&variable| (variable as usize, 0.0))));
            sparse(digest, values);
        }
        whole
    }
}
