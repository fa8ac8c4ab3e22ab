//! Settings by name, as text, so that a new one never changes an ABI.

use super::limit::percentage;
use super::{AskedLimit, Engine, Error, Method, SearchOrder, Settings, TieBreak};

/// A setting's type, as read from and written to text.
trait Value: Sized {
    /// On failure, what was expected.
    fn parse(text: &str) -> Result<Self, String>;
    fn show(&self) -> String;
}

macro_rules! numbers {
    ($($kind:ty: $expected:literal),*) => {$(
        impl Value for $kind {
            fn parse(text: &str) -> Result<Self, String> {
                text.parse().map_err(|_| $expected.into())
            }
            fn show(&self) -> String {
                self.to_string()
            }
        }
    )*};
}
numbers!(f64: "a number", u64: "a whole number, 0 or more", usize: "a whole number, 0 or more");

macro_rules! words {
    ($($kind:ty { $($word:literal => $value:path),* })*) => {$(
        impl Value for $kind {
            fn parse(text: &str) -> Result<Self, String> {
                match text.to_ascii_lowercase().replace('_', "-").as_str() {
                    $($word => Ok($value),)*
                    _ => Err(format!("one of {}", [$($word),*].join(", "))),
                }
            }
            fn show(&self) -> String {
                match self { $($value => $word.into(),)* }
            }
        }
    )*};
}
words! {
    Method {
        "triangles" => Method::Triangles, "chebyshev" => Method::Chebyshev, "supported" => Method::Supported,
        "epsilon" => Method::Epsilon, "bisection" => Method::Bisection, "weighted-sum" => Method::WeightedSum,
        "weighted-chebyshev" => Method::WeightedChebyshev, "lexicographic" => Method::Lexicographic,
        "single" => Method::Single
    }
    Engine { "auto" => Engine::Auto, "native" => Engine::Native, "cbc" => Engine::Cbc }
    TieBreak { "cuts" => TieBreak::Cuts, "perturbation" => TieBreak::Perturbation }
    SearchOrder { "fifo" => SearchOrder::Fifo, "lifo" => SearchOrder::Lifo }
}

impl Value for bool {
    fn parse(text: &str) -> Result<Self, String> {
        match text.to_ascii_lowercase().as_str() {
            "true" | "on" | "1" => Ok(true),
            "false" | "off" | "0" => Ok(false),
            _ => Err("true or false".into()),
        }
    }
    fn show(&self) -> String {
        self.to_string()
    }
}

impl<T: Value> Value for Option<T> {
    fn parse(text: &str) -> Result<Self, String> {
        if text.eq_ignore_ascii_case("none") { Ok(None) } else { T::parse(text).map(Some).map_err(|e| e + ", or none") }
    }
    fn show(&self) -> String {
        self.as_ref().map_or("none".into(), T::show)
    }
}

impl Value for Vec<f64> {
    fn parse(text: &str) -> Result<Self, String> {
        let numbers = text.split_terminator(',').map(|part| part.trim().parse());
        numbers.collect::<Result<_, _>>().map_err(|_| "numbers with commas between them".into())
    }
    fn show(&self) -> String {
        self.iter().map(f64::show).collect::<Vec<_>>().join(",")
    }
}

impl Value for Vec<String> {
    fn parse(text: &str) -> Result<Self, String> {
        Ok(text.split_terminator(',').map(|name| name.trim().to_ascii_lowercase().replace('_', "-")).collect())
    }
    fn show(&self) -> String {
        self.join(",")
    }
}

impl Value for Vec<AskedLimit> {
    fn parse(text: &str) -> Result<Self, String> {
        AskedLimit::parse_list(text).ok_or_else(|| "objectives with their worst values, as in cost=+20%,co2=4e5".into())
    }
    fn show(&self) -> String {
        self.iter().map(AskedLimit::to_string).collect::<Vec<_>>().join(",")
    }
}

macro_rules! by_name {
    ($($field:ident),*) => {
        impl Settings {
            /// Sets the field `name` from text. `none` clears an optional one; `-` may stand for `_`.
            pub fn set(&mut self, name: &str, value: &str) -> Result<(), Error> {
                let mut changed = self.clone();
                let refuse = |expected| Error::Setting(format!("{name} must be {expected}, not '{value}'"));
                match name.replace('-', "_").as_str() {
                    "front_gap" if value.contains('%') => changed.front_gap = Some(percentage(value).map_err(refuse)?),
                    $(stringify!($field) => changed.$field = Value::parse(value.trim()).map_err(refuse)?,)*
                    _ => return Err(Self::unknown(name)),
                }
                changed.check_ranges()?;
                *self = changed;
                Ok(())
            }

            /// The field `name`, as text that [`Settings::set`] takes.
            pub fn get(&self, name: &str) -> Result<String, Error> {
                match name.replace('-', "_").as_str() {
                    $(stringify!($field) => Ok(self.$field.show()),)*
                    _ => Err(Self::unknown(name)),
                }
            }

            fn unknown(name: &str) -> Error {
                let known = [$(stringify!($field)),*].join(", ");
                Error::Setting(format!("there is no setting '{name}'; the settings are {known}"))
            }
        }
    };
}
by_name!(
    method,
    engine,
    threads,
    time_limit,
    node_limit,
    memory_limit,
    warm_start,
    tie_break,
    rho,
    search_order,
    weights,
    primary_objective,
    bisection_width,
    max_outcomes,
    coverage,
    merge_tolerance,
    front_gap,
    faces,
    limit,
    gap_limit,
    first_feasible,
    cutoff,
    verbose,
    statistics,
    disable,
    seed
);

const MOST_THREADS: usize = 4096;

impl Settings {
    /// Refuses values that make no sense whatever the model.
    pub(crate) fn check_ranges(&self) -> Result<(), Error> {
        let share = |value: f64| value > 0.0 && value <= 1.0;
        let weights_usable = self.weights.iter().all(|w| w.is_finite() && *w >= 0.0)
            && (self.weights.is_empty() || self.weights.iter().any(|w| *w > 0.0));
        let rules = [
            ("threads", self.threads <= MOST_THREADS, "at most 4096"),
            ("time_limit", self.time_limit.is_none_or(|v| v >= 0.0), "0 or more"),
            ("memory_limit", self.memory_limit.is_none_or(|v| v > 0.0), "more than 0"),
            ("rho", self.rho.is_none_or(|v| v.is_finite() && v >= 0.0), "finite and 0 or more"),
            ("weights", weights_usable, "finite, 0 or more, and not all 0"),
            ("bisection_width", share(self.bisection_width), "more than 0 and at most 1"),
            ("max_outcomes", self.max_outcomes != Some(0), "1 or more"),
            ("coverage", self.coverage.is_none_or(share), "more than 0 and at most 1"),
            ("merge_tolerance", self.merge_tolerance.is_none_or(|v| v >= 0.0), "0 or more"),
            (
                "front_gap",
                self.front_gap.is_none_or(|v| (0.0..1.0).contains(&v)),
                "from 0 to under 1, such as 0.01 or 1%",
            ),
            ("gap_limit", self.gap_limit.is_none_or(|v| v >= 0.0), "0 or more"),
            ("cutoff", self.cutoff.is_none_or(|v| !v.is_nan()), "a number"),
        ];
        match rules.iter().find(|rule| !rule.1) {
            Some((name, _, rule)) => Err(Error::Setting(format!("{name} must be {rule}, not {}", self.get(name)?))),
            None => Ok(()),
        }
    }
}
