//! One subproblem on Cbc, through `coin_cbc`. Nothing that it says is believed here: see `hybrid.rs`.

extern crate cbc_src;

use std::ffi::{CString, c_int};
use std::sync::mpsc::{RecvTimeoutError, channel};
use std::time::{Duration, Instant};

use coin_cbc::raw;

use super::turn::{CBC, Refusal};
use crate::engine::meter::Meter;
use crate::engine::objective::{Criterion, Subproblem};
use crate::engine::problem::Problem;
use crate::front::Resolution;
use crate::model::effective_bound;
use crate::system::locale::with_plain_locale;
use crate::system::signals::keeping_interrupt_handler;

/// Cbc needs more than a caller's thread may have.
const STACK_BYTES: usize = 64 << 20;
const POLL: Duration = Duration::from_millis(10);
/// A node of Cbc's tree takes about this many bytes, and one for each row and column.
const NODE_BYTES: usize = 2_000;

#[derive(Default)]
pub struct Claim {
    /// A value for each of the model's columns.
    pub solution: Option<Vec<f64>>,
    /// Whether Cbc says that there is no better one.
    pub is_final: bool,
    /// Whether it ran out of time or nodes, rather than failing.
    pub was_cut_short: bool,
    was_out_of_nodes: bool,
    pub nodes: u64,
}

/// A subproblem as arrays. After the model's columns comes the norm's, and one integer column fixed at zero, since a
/// model with none takes another path through Cbc. After its rows come two for the limits and two for the norm.
#[derive(Default)]
struct Arrays {
    starts: Vec<c_int>,
    rows: Vec<c_int>,
    entries: Vec<f64>,
    column_bounds: [Vec<f64>; 2],
    costs: Vec<f64>,
    row_bounds: [Vec<f64>; 2],
    integers: Vec<usize>,
    cutoff: Option<f64>,
}

impl Arrays {
    fn push_column(&mut self, entries: impl Iterator<Item = (usize, f64)>, bounds: [f64; 2], cost: f64) {
        for (row, entry) in entries.filter(|entry| entry.1 != 0.0) {
            self.rows.push(row as c_int);
            self.entries.push(entry);
        }
        self.starts.push(self.rows.len() as c_int);
        (0..2).for_each(|side| self.column_bounds[side].push(finite(bounds[side])));
        self.costs.push(cost);
    }

    fn new(problem: &Problem, subproblem: &Subproblem) -> Self {
        let (model, height) = (problem.model, problem.model.rows.len());
        let demand = subproblem.criterion.demand(subproblem.cutoff, subproblem.limit, problem.resolutions);
        // Steps are near 1 already. Other costs are scaled so that Cbc's absolute tolerances are small beside them.
        let scale = problem.resolutions.0.map(|resolution| match resolution {
            Resolution::Step => 1.0,
            Resolution::Rounded { largest_cost: cost } | Resolution::Continuous { typical_cost: cost, .. } => {
                100.0 / cost
            }
        });
        let (weights, norm) = match subproblem.criterion {
            Criterion::Sum { weights } => (weights, None),
            Criterion::Norm { weights, origin, rho } => ([rho; 2], Some((weights, origin))),
        };
        let all_weights = subproblem.criterion.weights();
        let unit = (0..2).map(|k| all_weights[k] / scale[k]).fold(0.0, f64::max);
        let unit = if unit == 0.0 {
            1.0
        } else if norm.is_none() && problem.resolutions.are_steps() {
            1.0_f64.min(unit)
        } else {
            unit
        };
        let mut arrays = Self { starts: vec![0], ..Self::default() };
        for (j, column) in model.columns.iter().enumerate() {
            let costs = [0, 1].map(|k| problem.scales[k].costs[j]);
            let is_used = |row: &usize| if *row < 2 { demand.limit[*row].is_finite() } else { norm.is_some() };
            let extra = (0..4).filter(is_used).map(|row| (height + row, costs[row % 2] * scale[row % 2]));
            let cost = (weights[0] * costs[0] + weights[1] * costs[1]) / unit;
            arrays.push_column(column.entries.iter().copied().chain(extra), [column.lower, column.upper], cost);
            arrays.integers.extend(column.integer.then_some(j));
        }
        let norm_entries = norm
            .into_iter()
            .flat_map(|(weights, _)| (0..2).map(move |k| (height + 2 + k, -unit * scale[k] / weights[k])));
        arrays.push_column(norm_entries, [0.0, f64::INFINITY], 1.0);
        arrays.integers.push(arrays.costs.len());
        arrays.push_column(std::iter::empty(), [0.0; 2], 0.0);
        let slack = |k: usize| if problem.resolutions.0[k] == Resolution::Step { 0.25 } else { 0.0 };
        let limits = (0..2).map(|k| (demand.limit[k] + slack(k)) * scale[k]);
        let origins = (0..2).map(|k| norm.map_or(f64::INFINITY, |(_, origin)| origin[k] * scale[k]));
        arrays.row_bounds[0] =
            model.rows.iter().map(|row| row.lower).chain([f64::NEG_INFINITY; 4]).map(finite).collect();
        arrays.row_bounds[1] =
            model.rows.iter().map(|row| row.upper).chain(limits).chain(origins).map(finite).collect();
        if let (Some(cutoff), None) = (subproblem.cutoff, norm) {
            // Ties with the cutoff outcome stay in: Cbc is less reliable at a cutoff than at an optimum.
            let score = subproblem.criterion.score(cutoff) / unit;
            arrays.cutoff = Some(score + 1e-6 * score.abs() + 1e-3);
        }
        arrays
    }

    fn solve(&self, seconds: f64, nodes: Option<u64>) -> Claim {
        let mut model = raw::Model::new();
        let ([lower, upper], [row_lower, row_upper]) = (&self.column_bounds, &self.row_bounds);
        let (width, height) = (self.costs.len(), row_lower.len());
        model.load_problem(
            width,
            height,
            &self.starts,
            &self.rows,
            &self.entries,
            Some(lower),
            Some(upper),
            Some(&self.costs),
            Some(row_lower),
            Some(row_upper),
        );
        self.integers.iter().for_each(|&column| model.set_integer(column));
        model.set_log_level(0);
        let fixed = [
            ("log", "0"),
            ("slog", "0"),
            ("timeMode", "elapsed"),
            ("integerTolerance", "1e-9"),
            ("increment", "1e-7"),
            ("allowableGap", "0"),
            ("preprocess", "off"),
        ];
        let varying = [
            ("seconds", Some(seconds)),
            ("cutoff", self.cutoff),
            ("maxNodes", nodes.map(|nodes| nodes.min(1 << 30) as f64)),
        ];
        let varying = varying.into_iter().filter_map(|(name, value)| Some((name, value?.to_string())));
        for (name, value) in fixed.into_iter().map(|(name, value)| (name, value.to_owned())).chain(varying) {
            if let (Ok(name), Ok(value)) = (CString::new(name), CString::new(value)) {
                model.set_parameter(&name, &value);
            }
        }
        let started = Instant::now();
        // Clp swaps the SIGINT handler while it solves, and puts it back without its flags and mask. Our program and shared
        // library are linked so that it cannot (`build/keep_interrupt.c`), but a host that links us statically is not.
        keeping_interrupt_handler(|| _ = model.solve());
        // Out of time at the root, Cbc can call a model infeasible.
        let is_late = started.elapsed().as_secs_f64() >= 0.95 * seconds;
        let was_cut_short = is_late || model.is_seconds_limit_reached() || model.is_node_limit_reached();
        let has_solution = !model.is_proven_infeasible() && model.obj_value().abs() < 1e49;
        Claim {
            solution: has_solution.then(|| model.col_solution()[..width - 2].to_vec()),
            is_final: !was_cut_short && (model.is_proven_infeasible() || (model.is_proven_optimal() && has_solution)),
            was_cut_short,
            was_out_of_nodes: model.is_node_limit_reached(),
            nodes: node_count(&model),
        }
    }
}

/// `coin_cbc` does not give the count of nodes, so each solve stands for its iterations, at ten to a node.
fn node_count(model: &raw::Model) -> u64 {
    1 + u64::try_from(model.iteration_count()).unwrap_or(0) / 10
}

fn finite(bound: f64) -> f64 {
    effective_bound(bound).clamp(f64::MIN, f64::MAX)
}

/// Gives Cbc at most `seconds`, and less if the run has less left. The meter is polled meanwhile.
pub fn ask(problem: &Problem, subproblem: &Subproblem, seconds: f64, meter: &mut Meter) -> Claim {
    let _turn = loop {
        match CBC.try_take() {
            Ok(turn) => break turn,
            Err(Refusal::Busy) if meter.poll() => std::thread::sleep(POLL / 10),
            Err(Refusal::Busy) => return Claim { was_cut_short: true, ..Claim::default() },
            Err(Refusal::Forked) => return Claim::default(),
        }
    };
    let arrays = Arrays::new(problem, subproblem);
    let seconds = meter.control.seconds_left().map_or(seconds, |left| left.min(seconds)).max(0.01);
    // Its memory cannot be watched, so it gets no more nodes than fit into half of what is left.
    let node_bytes = (NODE_BYTES + problem.model.rows.len() + problem.model.columns.len()) as f64;
    let room = meter.control.megabytes_left().map(|megabytes| (0.5e6 * megabytes / node_bytes) as u64);
    let nodes = room.into_iter().chain(meter.control.nodes_left()).min();
    let (running, ended) = channel::<()>();
    let claim: Claim = std::thread::scope(|scope| {
        let solving = std::thread::Builder::new().stack_size(STACK_BYTES).spawn_scoped(scope, || {
            let _running = running;
            // Cbc parses its parameters in the current locale, which may want a comma.
            with_plain_locale(|| arrays.solve(seconds, nodes)).unwrap_or_default()
        });
        while ended.recv_timeout(POLL) == Err(RecvTimeoutError::Timeout) {
            meter.poll();
        }
        solving.ok().and_then(|thread| thread.join().ok()).unwrap_or_default()
    });
    // Then another turn would get no further.
    let lacks_room = claim.was_out_of_nodes && nodes == room;
    Claim { was_cut_short: claim.was_cut_short && !lacks_room, ..claim }
}
