//! The kind of result that the settings ask for, and whether they suit the model.

use crate::engine::{resident_bytes, switchable_parts};
use crate::model::{Engine, Error, Method, Model, Settings};

#[derive(Clone, Copy, PartialEq, Eq)]
pub enum Plan {
    /// A plain MILP solve.
    Plain,
    /// One Pareto outcome.
    One,
    /// The whole front.
    Whole,
    /// The extreme supported outcomes.
    Supported,
    /// A subset of the front, spread over it.
    Approximation,
}

impl Plan {
    pub fn new(model: &Model, settings: &Settings) -> Result<Self, Error> {
        settings.check_ranges()?;
        let (count, is_spread) =
            (model.objectives.len(), settings.max_outcomes.is_some() || settings.coverage.is_some());
        let plan = match settings.method {
            _ if count < 2 => Plan::Plain,
            Method::Single => Plan::Plain,
            Method::WeightedSum | Method::WeightedChebyshev | Method::Lexicographic => Plan::One,
            Method::Supported => Plan::Supported,
            Method::Bisection => Plan::Approximation,
            Method::Triangles | Method::Chebyshev | Method::Epsilon if is_spread => Plan::Approximation,
            Method::Triangles | Method::Chebyshev | Method::Epsilon => Plan::Whole,
        };
        let refuse = |message: String| Err(Error::Setting(message));
        if plan != Plan::Plain {
            require_a_front(model)?;
        }
        if let Some(what) = Self::only_for_two(settings).filter(|_| count > 2 && plan != Plan::Plain) {
            return Err(Error::Unsupported(format!("{what} is only for two objectives, and the model has {count}")));
        }
        if let Some(conflict) = plan.conflict_with_faces(model, settings).filter(|_| settings.faces && count > 2) {
            return Err(Error::Unsupported(format!("faces is for the whole front of a linear program, {conflict}")));
        }
        if settings.primary_objective >= count.max(1) {
            return refuse(format!(
                "primary_objective is {}, but the model's objectives are counted from 0 and it has {count}",
                settings.primary_objective
            ));
        } else if plan == Plan::One && ![0, count].contains(&settings.weights.len()) {
            return refuse(format!(
                "weights needs one number for each of the {count} objectives, not {}",
                settings.weights.len()
            ));
        } else if is_spread && count >= 2 && matches!(settings.method, Method::Supported | Method::Bisection) {
            return refuse(format!(
                "max_outcomes and coverage choose their own outcomes; they do not go with the {} method",
                settings.get("method")?
            ));
        } else if let Some(conflict) = settings.front_gap.and(plan.conflict_with_front_gap(settings)) {
            return refuse(format!("front_gap is for a search of the whole front; {conflict}"));
        } else if let Some(name) = settings.disable.iter().find(|name| !switchable_parts().contains(&name.as_str())) {
            return refuse(format!(
                "there is no part '{name}' to disable; the parts are {}",
                switchable_parts().join(", ")
            ));
        } else if settings.engine == Engine::Cbc && !cfg!(feature = "cbc") {
            return Err(Error::Unsupported(
                "this build has no Cbc: it was made without the cargo feature 'cbc'".into(),
            ));
        } else if settings.engine == Engine::Cbc && plan == Plan::Whole && settings.method == Method::Triangles {
            return refuse(
                "the triangles method needs the native engine; with Cbc, choose chebyshev, epsilon or supported".into(),
            );
        } else if settings.memory_limit.is_some() && resident_bytes().is_none() {
            return Err(Error::Unsupported(
                "memory_limit is refused, since this system does not tell the memory in use".into(),
            ));
        }
        Ok(plan)
    }

    fn only_for_two(settings: &Settings) -> Option<&'static str> {
        let uses = [
            (settings.method == Method::Epsilon, "the epsilon method"),
            (settings.method == Method::Bisection, "the bisection method"),
            (
                settings.method == Method::Chebyshev && settings.front_gap.is_some(),
                "front_gap with the chebyshev method",
            ),
            (settings.coverage.is_some(), "coverage, unlike front_gap and max_outcomes,"),
            (settings.merge_tolerance.is_some(), "merge_tolerance"),
            (settings.engine == Engine::Cbc, "the Cbc engine"),
        ];
        uses.into_iter().find(|item| item.0).map(|item| item.1)
    }

    fn conflict_with_front_gap(self, settings: &Settings) -> Option<&'static str> {
        match self {
            Plan::Plain => Some("a solve of one objective takes gap_limit"),
            Plan::One => Some("this method finds one outcome"),
            _ if matches!(settings.method, Method::Supported | Method::Bisection) => {
                Some("the supported and bisection methods find only a part")
            }
            Plan::Whole if settings.merge_tolerance.is_none() => None,
            _ => Some("max_outcomes, coverage and merge_tolerance leave out outcomes that the gap may rest on"),
        }
    }

    fn conflict_with_faces(self, model: &Model, settings: &Settings) -> Option<&'static str> {
        match self {
            _ if model.has_integers() => Some("and the model has integer columns"),
            _ if !model.is_linear() => Some("and the model has sets, indicators or semi-continuous columns"),
            Plan::Whole if settings.method == Method::Triangles => None,
            _ => Some("by the default method and without max_outcomes"),
        }
    }

    pub fn seeks_one_outcome(self) -> bool {
        matches!(self, Plan::Plain | Plan::One)
    }

    pub fn threads(self, settings: &Settings) -> usize {
        // With threads, which of several tied outcomes is returned would vary from run to run.
        if self == Plan::One && settings.method == Method::WeightedSum { 1 } else { settings.thread_count() }
    }
}

pub fn require_a_front(model: &Model) -> Result<(), Error> {
    match (model.objectives.len(), Model::MOST_OBJECTIVES) {
        (count @ ..2, _) => Err(Error::Model(format!("a front needs two objectives, and the model has {count}"))),
        (count, most) if count > most => {
            Err(Error::Model(format!("a front has at most {most} objectives, and the model has {count}")))
        }
        _ => Ok(()),
    }
}
