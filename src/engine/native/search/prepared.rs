//! What is worked out once for a run and shared by all its trees.

use std::sync::Mutex;

use super::root::RootCache;
use super::sparse::Resources;
use crate::engine::meter::Meter;
use crate::engine::native::branching::PseudoCosts;
use crate::engine::native::cuts::CutPool;
use crate::engine::native::heuristics::{HEURISTICS, HeuristicSchedule};
use crate::engine::native::part;
use crate::engine::native::presolve::{PresolvedProblem, presolve};
use crate::engine::native::relaxation::{Distance, LpRelaxation, tighten_infinite_bounds};
use crate::engine::native::subtree::{ExclusionGraph, Rules, Workspaces};
use crate::engine::problem::Problem;
use crate::engine::shared::Shared;
use crate::front::general::Vector;
use crate::front::{BasisStatus, WarmStart};
use crate::lp::Solved;

pub(super) struct Reduced {
    pub problem: PresolvedProblem,
    pub lp: LpRelaxation,
    pub resources: Resources,
    pub exclusions: Option<ExclusionGraph>,
}

#[derive(Default)]
pub struct Prepared {
    /// None if presolve found the model infeasible, or if the run stopped first.
    pub(super) reduced: Option<Reduced>,
    /// The objectives that fall without limit in the relaxation.
    pub unbounded: Vec<usize>,
    /// Of roots for weighted sums, and for norms.
    pub(super) caches: [RootCache; 2],
    pub(super) pool: CutPool,
    /// Where threads exchange theirs.
    pub(super) pseudo: Mutex<Option<PseudoCosts>>,
}

impl Prepared {
    pub fn new(shared: &Shared, start: Option<&WarmStart>, meter: &mut Meter) -> Self {
        let Some(mut problem) = presolve(shared, &[], meter) else { return Self::default() };
        let (resolutions, count) = (&shared.problem.all_resolutions, problem.mip.objective_count());
        let distance = if count > 2 { Distance::FromLimits } else { Distance::None };
        let mut lp = LpRelaxation::new(&problem.mip, resolutions, distance);
        let began = meter.begin();
        let has_tightened =
            meter.control.is_on(part::BOUND_TIGHTENING) && tighten_infinite_bounds(&mut problem.mip, &lp, meter);
        meter.end(part::BOUND_TIGHTENING, began, usize::from(has_tightened));
        let mip = &problem.mip;
        if has_tightened {
            lp = LpRelaxation::new(mip, resolutions, distance);
        }
        lp.simplex.set_seed(meter.control.seed);
        shared.presolved_size.get_or_init(|| [mip.rows.len(), mip.width(), mip.integers, mip.nonzeros()]);
        if let Some(start) = start.filter(|start| !start.columns.is_empty()) {
            set_basis(&mut lp, start, &problem);
        }
        let is_unbounded = |&k: &usize| {
            let can_run_off = |j: usize| match mip.costs[k][j] {
                cost if cost > 0.0 => mip.lower[j].is_infinite(),
                cost => cost < 0.0 && mip.upper[j].is_infinite(),
            };
            (0..mip.width()).any(can_run_off) && {
                lp.aim(&Vector::unit(count, k));
                lp.simplex.solve(f64::INFINITY, meter) == Solved::Unbounded
            }
        };
        let unbounded = (0..count).filter(is_unbounded).collect();
        Self { unbounded, ..Self::with(problem, lp, meter) }
    }

    /// For a search that wants only solutions within these bounds on some of the model's integer columns.
    pub fn within(shared: &Shared, bounds: &[(usize, [f64; 2])], meter: &mut Meter) -> Self {
        let Some(problem) = presolve(shared, bounds, meter) else { return Self::default() };
        let lp = LpRelaxation::new(&problem.mip, &shared.problem.all_resolutions, Distance::None);
        Self::with(problem, lp, meter)
    }

    /// For a problem that is searched as it stands, and on which no proof rests.
    pub fn for_sub_mip(problem: PresolvedProblem, start: &WarmStart, shared: &Shared, meter: &Meter) -> Self {
        let mut lp = LpRelaxation::new(&problem.mip, &shared.problem.all_resolutions, Distance::None);
        if !start.columns.is_empty() {
            set_basis(&mut lp, start, &problem);
        }
        Self::with(problem, lp, meter)
    }

    fn with(problem: PresolvedProblem, lp: LpRelaxation, meter: &Meter) -> Self {
        // Each searcher would go on to copy the LP.
        if !meter.control.may_go_on() {
            return Self::default();
        }
        let mip = &problem.mip;
        let resources = Resources {
            spaces: Workspaces::default(),
            rules: Rules::new(mip, lp.first_constraint()),
            heuristics: HeuristicSchedule::new(HEURISTICS, meter),
        };
        let exclusions = ExclusionGraph::new(mip, &meter.control.tuning);
        Self { reduced: Some(Reduced { problem, lp, resources, exclusions }), ..Self::default() }
    }

    /// Writes the root basis that was best for the first objective, in the model's terms.
    pub fn export(&self, problem: &Problem, start: &mut WarmStart) {
        let (Some(Reduced { problem: PresolvedProblem { mip, origins, .. }, lp, .. }), Some(basis)) =
            (&self.reduced, self.caches[0].bases.first())
        else {
            return;
        };
        start.columns = vec![BasisStatus::Lower; problem.model.columns.len()];
        start.rows = vec![BasisStatus::Basic; problem.model.rows.len()];
        for (&origin, &status) in origins.iter().zip(&basis.statuses) {
            start.columns.get_mut(origin).into_iter().for_each(|column| *column = status);
        }
        for (row, &status) in mip.rows.iter().zip(&basis.statuses[lp.constraint(0)..]) {
            row.origin.into_iter().for_each(|origin| start.rows[origin] = status);
        }
    }
}

fn set_basis(lp: &mut LpRelaxation, start: &WarmStart, problem: &PresolvedProblem) {
    let PresolvedProblem { mip, origins, .. } = problem;
    let status = |given: Option<&BasisStatus>, otherwise: BasisStatus| given.copied().unwrap_or(otherwise);
    let columns = origins.iter().map(|&origin| status(start.columns.get(origin), BasisStatus::Lower));
    let rows =
        mip.rows.iter().map(|row| status(row.origin.and_then(|origin| start.rows.get(origin)), BasisStatus::Basic));
    let mut statuses = Vec::from_iter(columns);
    statuses.resize(lp.simplex.width(), BasisStatus::Lower);
    statuses.extend(lp.objectives().map(|_| BasisStatus::Basic).chain(rows));
    // Each count is basic in place of the row that defines it.
    let first_count_row = statuses.len() - problem.counts.len();
    statuses[problem.count_columns()].fill(BasisStatus::Basic);
    statuses[first_count_row..].fill(BasisStatus::Lower);
    lp.simplex.set_statuses(&statuses);
}
