//! The machines of a scheduling model: sets of jobs of which no two overlap, as pairs of big-M rows say.

use foldhash::{HashMap, HashSet};

use crate::engine::native::domain::{Domain, Signed};
use crate::engine::native::mip::Mip;

/// With fewer jobs, the rows say nearly all that a cut could.
const LEAST_JOBS: usize = 3;
const MOST_JOBS: usize = 200;
/// Machines may overlap. Together they hold at most this many pairs of jobs for each pair that a binary column orders.
const MOST_OVERLAP: usize = 8;
/// The most precedences on a path to the makespan.
const LONGEST_PATH: usize = 50;

/// Whether one job comes before another.
#[derive(Clone, Copy, Debug, PartialEq)]
pub enum Order {
    Never,
    Always,
    /// Exactly if this binary column, or its complement, is 1.
    If(Signed),
}

#[derive(Clone, Copy, Debug)]
pub struct Job {
    /// The column of its start time.
    pub start: usize,
    /// No later job of the machine starts sooner than this after it.
    pub duration: f64,
    /// The makespan is at least this much after its start. It may be minus infinity.
    pub tail: f64,
}

#[derive(Clone, Debug)]
pub struct Machine {
    pub jobs: Vec<Job>,
    orders: Vec<Order>,
}

impl Machine {
    pub fn order(&self, first: usize, second: usize) -> Order {
        self.orders[first * self.jobs.len() + second]
    }
}

#[derive(Clone, Default)]
pub struct Shop {
    pub machines: Vec<Machine>,
    /// The column that most others must precede.
    pub makespan: Option<usize>,
}

/// `later >= earlier + lag`, for `[earlier, later]`.
#[derive(Default)]
struct Precedences {
    fixed: Vec<([usize; 2], f64)>,
    /// Those that hold if a literal is 1.
    switched: Vec<([usize; 2], Signed, f64)>,
}

impl Precedences {
    /// `tolerances` has one for each row, or is empty.
    fn new(mip: &Mip, tolerances: &[f64]) -> Self {
        let mut all = Self::default();
        for (index, row) in mip.rows.iter().enumerate().filter(|item| item.1.entries.len() <= 3) {
            let terms = || row.entries.iter().map(|&(j, entry)| (j as usize, entry));
            let (mut times, switch) = (terms().filter(|t| !mip.is_binary(t.0)), terms().find(|t| mip.is_binary(t.0)));
            let (Some((i, a)), Some((j, b)), None) = (times.next(), times.next(), times.next()) else { continue };
            for (sign, side) in [(1.0, row.upper), (-1.0, -row.lower)] {
                if a != -b || side.is_infinite() {
                    continue;
                }
                let pair = if sign * a > 0.0 { [i, j] } else { [j, i] };
                let lag = |push: f64| (push - side - tolerances.get(index).unwrap_or(&0.0)) / a.abs();
                match switch.map(|(column, entry)| (column, sign * entry)) {
                    Some((column, push)) => {
                        all.switched.push((pair, Signed::new(column, push < 0.0), lag(push.max(0.0))))
                    }
                    None => all.fixed.push((pair, lag(0.0))),
                }
            }
        }
        all
    }

    /// The column with the most predecessors, and the longest path to it from each column.
    fn tails(&self, width: usize) -> (Option<usize>, Vec<f64>) {
        let (mut degrees, mut tails) = (vec![0; width], vec![f64::NEG_INFINITY; width]);
        self.fixed.iter().for_each(|&([_, later], _)| degrees[later] += 1);
        let makespan = (0..width).max_by_key(|&j| degrees[j]).filter(|&j| degrees[j] >= LEAST_JOBS);
        makespan.inspect(|&j| tails[j] = 0.0);
        for _ in 0..LONGEST_PATH {
            for &([earlier, later], lag) in &self.fixed {
                tails[earlier] = tails[earlier].max(tails[later] + lag);
            }
        }
        (makespan, tails)
    }
}

/// The pairs of columns of which one starts after the other has ended.
struct Disjunctions<'a> {
    /// When the first comes before the second, and by how much.
    known: HashMap<[usize; 2], (Order, f64)>,
    domain: &'a Domain,
}

impl Disjunctions<'_> {
    fn get(&self, [i, j]: [usize; 2]) -> Option<(Order, f64)> {
        let apart = |i: usize, j: usize| self.domain.lower(j) - self.domain.upper(i);
        match self.known.get(&[i, j]) {
            Some(&known) => Some(known),
            // Presolve drops the rows that the bounds keep.
            None if apart(i, j) > 0.0 => Some((Order::Always, apart(i, j))),
            None => (apart(j, i) > 0.0).then_some((Order::Never, f64::INFINITY)),
        }
    }

    fn machine(&self, starts: &[usize], tails: &[f64]) -> Machine {
        let arcs = |i: usize| starts.iter().map(move |&j| self.get([i, j]).unwrap_or((Order::Never, f64::INFINITY)));
        let job = |&start: &usize| {
            let least = arcs(start).map(|arc| arc.1).fold(f64::INFINITY, f64::min);
            Job { start, duration: if least.is_finite() { least } else { 0.0 }, tail: tails[start] }
        };
        let orders = starts.iter().flat_map(|&i| arcs(i).map(|arc| arc.0)).collect();
        Machine { jobs: starts.iter().map(job).collect(), orders }
    }
}

impl Shop {
    /// Covers the pairs that a binary column orders by greedy cliques.
    pub fn new(mip: &Mip, domain: &Domain, tolerances: &[f64]) -> Self {
        let precedences = Precedences::new(mip, tolerances);
        let positive = || precedences.switched.iter().copied().filter(|arc| arc.2 > 0.0);
        let lags: HashMap<_, _> = positive().map(|(pair, literal, lag)| ((pair, literal), lag)).collect();
        let (mut all, mut pairs) = (Disjunctions { known: HashMap::default(), domain }, Vec::new());
        for ([i, j], literal, lag) in positive().filter(|arc| arc.0[0] < arc.0[1]) {
            if let Some(&back) = lags.get(&([j, i], literal.negated())) {
                all.known.extend([([i, j], (Order::If(literal), lag)), ([j, i], (Order::If(literal.negated()), back))]);
                pairs.push([i, j]);
            }
        }
        if pairs.is_empty() {
            return Self::default();
        }
        for &([i, j], lag) in precedences.fixed.iter().filter(|arc| arc.1 > 0.0) {
            if !all.known.contains_key(&[i, j]) {
                all.known.extend([([i, j], (Order::Always, lag)), ([j, i], (Order::Never, f64::INFINITY))]);
            }
        }
        let mut neighbours = vec![Vec::new(); mip.width()];
        pairs.iter().flat_map(|&[i, j]| [[i, j], [j, i]]).for_each(|[i, j]| neighbours[i].push(j));
        let ((makespan, tails), mut machines) = (precedences.tails(mip.width()), Vec::new());
        let (mut covered, mut room) = (HashSet::default(), MOST_OVERLAP * 2 * pairs.len());
        for [i, j] in pairs {
            if room == 0 || covered.contains(&[i, j]) {
                continue;
            }
            let mut starts = vec![i, j];
            for &next in neighbours[i].iter().chain(&neighbours[j]) {
                if starts.len() < MOST_JOBS && starts.iter().all(|&member| all.get([member, next]).is_some()) {
                    starts.push(next);
                }
            }
            room = room.saturating_sub(starts.len().pow(2) + neighbours[i].len() + neighbours[j].len());
            covered.extend(starts.iter().flat_map(|&i| starts.iter().map(move |&j| [i, j])));
            if starts.len() >= LEAST_JOBS {
                machines.push(all.machine(&starts, &tails));
            }
        }
        Self { machines, makespan }
    }
}
