//! From flags to settings.

use counterpoint::{Engine, Method, Model, Settings};

use crate::cli::SolveArguments;
use crate::exit::{Failure, say};

pub fn from_flags(arguments: &SolveArguments) -> Result<Settings, Failure> {
    let (method, limits) = (&arguments.method, &arguments.limits);
    let given = [
        ("method", &method.method),
        ("engine", &method.engine),
        ("threads", &method.threads),
        ("max-outcomes", &method.max_outcomes),
        ("coverage", &method.coverage),
        ("merge-tolerance", &method.merge_tolerance),
        ("bisection-width", &method.bisection_width),
        ("weights", &method.weights),
        ("tie-break", &method.tie_break),
        ("rho", &method.rho),
        ("search-order", &method.search_order),
        ("time-limit", &limits.time_limit),
        ("node-limit", &limits.node_limit),
        ("memory-limit", &limits.memory_limit),
        ("front-gap", &limits.front_gap),
        ("limit", &Some(limits.limit.join(","))),
        ("gap-limit", &limits.gap_limit),
        ("cutoff", &limits.cutoff),
        ("disable", &arguments.search.disable),
        ("seed", &arguments.search.seed),
    ];
    let mut settings = Settings::default();
    settings.threads = 0;
    settings.warm_start = !method.no_warm_start;
    settings.faces = method.faces;
    settings.first_feasible = limits.first_feasible;
    (settings.verbose, settings.statistics) = (arguments.search.verbose, arguments.search.statistics);
    for (name, value) in given {
        value.as_ref().map_or(Ok(()), |value| set(&mut settings, name, value))?;
    }
    settings.tuning.set(arguments.search.tune.as_deref().unwrap_or_default())?;
    if settings.engine == Engine::Cbc && method.method.is_none() {
        settings.method = Method::Chebyshev;
    }
    let method_is = |methods: &[Method]| methods.contains(&settings.method);
    let needs = [
        (
            method.weights.is_some() && !method_is(&[Method::WeightedSum, Method::WeightedChebyshev]),
            "--weights needs --method weighted-sum or weighted-chebyshev",
        ),
        (
            method.primary.is_some() && !method_is(&[Method::Lexicographic, Method::Single]),
            "--primary needs --method lexicographic or single",
        ),
        (
            method.bisection_width.is_some() && !method_is(&[Method::Bisection]),
            "--bisection-width needs --method bisection",
        ),
    ];
    needs.into_iter().find(|need| need.0).map_or(Ok(settings), |need| Err(Failure::usage(need.1)))
}

/// Sets the setting behind the flag `--name`, and blames that flag for a bad value.
pub fn set(settings: &mut Settings, name: &str, value: &str) -> Result<(), Failure> {
    let blame =
        |error: counterpoint::Error| format!("--{}", error.to_string().replacen(&name.replace('-', "_"), name, 1));
    let plain = without_unit(name, value).map(|number| number.to_string());
    settings.set(name, plain.as_deref().unwrap_or(value)).map_err(|error| Failure::usage(blame(error)))
}

/// A time in seconds or a size in megabytes, if `value` ends in a unit.
fn without_unit(name: &str, value: &str) -> Option<f64> {
    let number = value.trim_end_matches(char::is_alphabetic);
    let factor = match (name, value[number.len()..].to_ascii_lowercase().as_str()) {
        ("time-limit", "s") | ("memory-limit", "m" | "mb") => 1.0,
        ("time-limit", "m" | "min") => 60.0,
        ("time-limit", "h") => 3600.0,
        ("memory-limit", "g" | "gb") => 1024.0,
        _ => return None,
    };
    Some(factor * number.trim().parse::<f64>().ok()?)
}

pub fn warn_of_idle_flags(arguments: &SolveArguments, settings: &Settings, model: &Model) {
    let (method, limits) = (&arguments.method, &arguments.limits);
    let is_plain = model.objectives().len() == 1 || settings.method == Method::Single;
    let is_approximate = settings.max_outcomes.is_some() || settings.coverage.is_some();
    let idle = [
        (
            !is_plain && limits.gap_limit.is_some(),
            "--gap-limit has no effect with several objectives; --front-gap stops at a proven gap for the whole front",
        ),
        (
            !is_plain && (limits.cutoff.is_some() || limits.first_feasible),
            "--cutoff and --first-feasible have no effect with several objectives",
        ),
        (
            settings.method == Method::Triangles
                && !is_approximate
                && (method.tie_break.is_some() || method.rho.is_some()),
            "--tie-break and --rho have no effect without --method chebyshev",
        ),
    ];
    idle.iter().filter(|flag| flag.0).for_each(|flag| say(format_args!("warning: {}", flag.1)));
}
