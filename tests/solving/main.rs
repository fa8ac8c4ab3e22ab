//! The solver through its Rust interface, against enumeration and against itself.

mod approximations;
mod brute;
mod cases;
mod certificates;
mod chebyshev;
mod counts;
mod dispatch;
mod epsilon;
mod front_gap;
mod jobs;
mod lazy;
mod limits;
mod linear;
mod listing;
mod many;
mod mixed;
mod models;
mod numbers;
mod objective_limits;
mod parts;
mod rounded;
mod scale;
mod single;
mod soak;
mod starts;
mod structured;
mod supported;
mod symmetric;
mod ties;
mod triangles;
mod unkind;
mod warm_start;
mod wide;

use counterpoint::{Engine, Front, Method, Settings};

/// Gives a small model the cuts of a long search.
const EARLY_CUTS: &str = "work-before-cuts=0,work-before-dense-cuts=0,sub-mip-nonzeros=0";

fn settings(method: Method) -> Settings {
    let mut settings = Settings::default();
    settings.method = method;
    settings
}

/// The engines that this build has, apart from the automatic choice between them.
fn engines() -> Vec<Engine> {
    [Engine::Native].into_iter().chain(cfg!(feature = "cbc").then_some(Engine::Cbc)).collect()
}

/// `method` on each engine, with the seeds to try there: Cbc takes milliseconds to start.
fn on_each_engine(method: Method, seeds: u64) -> impl Iterator<Item = (Settings, u64)> {
    engines().into_iter().flat_map(move |engine| {
        let mut settings = settings(method);
        settings.engine = engine;
        (0..if engine == Engine::Cbc { seeds / 8 } else { seeds }).map(move |seed| (settings.clone(), seed))
    })
}

fn values(front: &Front) -> Vec<[f64; 2]> {
    front.outcomes.iter().map(|outcome| [outcome.values[0], outcome.values[1]]).collect()
}
