//! A run within limits on the objectives. It solves the model with a row for each limit.

use std::ops::ControlFlow;
use std::time::Instant;

use super::plan::Plan;
use super::solve::Run;
use crate::front::{Cancel, Front, Limit, Observer, Progress, Scope, Status, WarmStart};
use crate::model::{AskedLimit, Error, Method, Model, Sense, Settings, Worst};

/// The search for an objective's best value may take one part in this many of the time and the nodes, if it has a plan by then.
const PARTS: u64 = 4;

/// What has been used of the run's limits.
struct Spent {
    began: Instant,
    nodes: u64,
}

impl Spent {
    /// With one part in `parts` of what is left.
    fn left_of(&self, settings: &Settings, parts: u64) -> Settings {
        let seconds = self.began.elapsed().as_secs_f64();
        Settings {
            time_limit: settings.time_limit.map(|limit| (limit - seconds).max(0.0) / parts as f64),
            node_limit: settings.node_limit.map(|limit| limit.saturating_sub(self.nodes).div_ceil(parts)),
            ..settings.clone()
        }
    }
}

/// Keeps the caller's observer informed, and able to stop the run, while no point of the front is searched for yet.
struct Waiting<'a>(&'a mut dyn Observer);

impl Observer for Waiting<'_> {
    fn progress(&mut self, progress: &Progress) -> ControlFlow<()> {
        self.0.progress(&Progress { gap: 1.0, statistics: progress.statistics, ..Progress::default() })
    }
}

impl Run<'_> {
    pub(super) fn solve_within_limits(mut self) -> Result<Front, Error> {
        let (model, asked) = (self.model, asked_limits(self.model, self.settings)?);
        // A run that ended before it knew its limits, even on an infeasible model, has left nothing to keep to.
        self.resume = self.resume.filter(|front| asked.is_empty() || !is_blank(front));
        if let Some(earlier) = self.resume.map(|front| &front.scope.limits) {
            let as_asked =
                |limit: &Limit| (limit.objective, limit.share.map_or(Worst::Value(limit.worst), Worst::Share));
            if !earlier.iter().map(as_asked).eq(asked.iter().copied()) {
                return Err(Error::Mismatch(other_limits(earlier)));
            }
            self.scope.limits.clone_from(earlier);
        }
        if asked.is_empty() {
            return self.solve_as_written();
        }
        let (plan, mut spent) = (Plan::new(model, self.settings)?, Spent { began: Instant::now(), nodes: 0 });
        let mut warm_start = self.warm_start.cloned().unwrap_or_default();
        for (objective, worst) in if self.resume.is_some() { Vec::new() } else { asked } {
            let share = match worst {
                Worst::Share(share) => share,
                Worst::Value(value) => {
                    self.scope.limits.push(Limit::new(model, objective, value, None));
                    continue;
                }
            };
            let best = self.best_alone(objective, &mut spent)?;
            if best.status == Status::Cancelled {
                // The observer may say so only once, and the caller's own flag must stay as it is.
                self.cancel = Cancel::new();
                self.cancel.cancel();
            }
            let Some(outcome) = best.outcomes.first() else {
                let stopped = best.status.stopped_early().then(|| self.stopped_before_the_search(plan, best.status));
                return Ok(Front { scope: Scope { limits: Vec::new(), ..self.scope }, ..stopped.unwrap_or(best) });
            };
            let (value, sign) = (outcome.values[objective], model.objectives[objective].sense.sign());
            let limit = Limit::new(model, objective, value + sign * share * value.abs(), Some(share));
            self.scope.limits.push(Limit { unproven: best.status != Status::Optimal, ..limit });
            warm_start.solutions.push(outcome.solution.clone());
            warm_start = WarmStart { solutions: warm_start.solutions, ..best.warm_start };
        }
        let (limited, preparation) = (self.scope.limited(model)?, spent.began.elapsed().as_secs_f64());
        let settings = spent.left_of(self.settings, 1);
        let mut run = self.on(&limited, &settings);
        run.warm_start = Some(&warm_start);
        let mut front = run.solve_as_written()?;
        front.warm_start.rows.truncate(model.rows.len());
        front.statistics.seconds += preparation;
        front.statistics.nodes += spent.nodes;
        Ok(front)
    }

    /// A plain solve of one objective. The front's gap is close enough for it too.
    fn best_alone(&mut self, objective: usize, spent: &mut Spent) -> Result<Front, Error> {
        let Settings { threads, engine, time_limit, node_limit, memory_limit, seed, tuning, .. } = *self.settings;
        let settings = Settings {
            method: Method::Single,
            primary_objective: objective,
            gap_limit: self.settings.front_gap,
            disable: self.settings.disable.clone(),
            threads,
            engine,
            time_limit,
            node_limit,
            memory_limit,
            seed,
            tuning,
            ..Settings::default()
        };
        // An LP has no plan to show before its optimum.
        let parts = if self.model.has_integers() || !self.model.is_linear() { PARTS } else { 1 };
        let mut best = self.solve_aside(&spent.left_of(&settings, parts))?;
        if matches!(best.status, Status::TimeLimit | Status::NodeLimit) && best.outcomes.is_empty() {
            spent.nodes += best.statistics.nodes;
            best = self.solve_aside(&Settings { first_feasible: true, ..spent.left_of(&settings, 1) })?;
        }
        spent.nodes += best.statistics.nodes;
        Ok(best)
    }

    fn solve_aside(&mut self, settings: &Settings) -> Result<Front, Error> {
        let mut waiting = self.observer.as_deref_mut().map(|observer| Waiting(observer as &mut dyn Observer));
        let observer = waiting.as_mut().map(|waiting| waiting as &mut dyn Observer);
        let run = Run::new(self.model, settings).cancel(&self.cancel).starts(self.starts);
        Run { observer, lazy: self.lazy, warm_start: self.warm_start, ..run }.solve_as_written()
    }
}

/// By objective, with shares that are not negative.
fn asked_limits(model: &Model, settings: &Settings) -> Result<Vec<(usize, Worst)>, Error> {
    let mut limits = Vec::<(usize, Worst)>::new();
    for asked @ AskedLimit { objective: name, worst } in &settings.limit {
        let refuse = |cause: String| Err(Error::Setting(format!("the limit {asked} is refused: {cause}")));
        let Some(objective) = model.objective_named(name) else {
            let labels = Vec::from_iter((0..model.objectives.len()).map(|index| model.objective_label(index)));
            return refuse(format!("there is no such objective; the model has {}", labels.join(", ")));
        };
        let worst = match *worst {
            _ if limits.iter().any(|limit| limit.0 == objective) => return refuse("it has a limit already".into()),
            Worst::Share(share) if share < 0.0 && model.objectives[objective].sense == Sense::Minimise => {
                return refuse("no plan is under the least value, so the share must be positive".into());
            }
            Worst::Share(share) => Worst::Share(share.abs()),
            value => value,
        };
        limits.push((objective, worst));
    }
    limits.sort_by_key(|limit| limit.0);
    Ok(limits)
}

fn is_blank(front: &Front) -> bool {
    front.scope.limits.is_empty() && front.solutions().next().is_none()
}

fn other_limits(earlier: &[Limit]) -> String {
    let as_asked = |limit: &Limit| {
        let worst = limit.share.map_or(Worst::Value(limit.worst), |share| Worst::Share(limit.sense.sign() * share));
        AskedLimit { objective: limit.name.clone(), worst }.to_string()
    };
    match Vec::from_iter(earlier.iter().map(as_asked)).join(",") {
        none if none.is_empty() => "the front was found with no limit, so a run with one cannot go on from it".into(),
        limits => format!("the front was found with the limit {limits}, so only a run with the same can go on from it"),
    }
}
