//! The `show` command.

use std::path::{Path, PathBuf};

use counterpoint::format::objective_labels;
use counterpoint::present::summary::headings;
use counterpoint::present::view::{COLOURS, Scenario};

use crate::cli::{Format, ShowArguments};
use crate::exit::{Exit, Failure, say};
use crate::pick::{self, Pick};
use crate::{input, output};

pub fn run(arguments: &ShowArguments) -> Result<Exit, Failure> {
    let (paths, options) = (&arguments.fronts, &arguments.output);
    if paths.len() > COLOURS.len() {
        return Err(Failure::usage(format!("show overlays up to {} fronts, not {}", COLOURS.len(), paths.len())));
    } else if paths.len() > 1 && arguments.pick.is_some() {
        return Err(Failure::usage("--pick takes one front; --report sets plans of several side by side"));
    }
    let read = |path: &PathBuf| Ok(input::saved_front(path)?.into_outline()?);
    let (outlines, names) = (paths.iter().map(read).collect::<Result<Vec<_>, Failure>>()?, names(paths));
    let scenarios: Vec<_> =
        outlines.iter().zip(&names).map(|((model, front), name)| Scenario { name, model, front }).collect();
    let Scenario { model, front, .. } = scenarios[0];
    scenarios[1..].iter().try_for_each(|other| require_same_axes(&scenarios[0], other))?;
    if let Some(choice) = &arguments.pick {
        let plan = Pick::new(model, choice)?.plan(model, front).map_err(Failure::usage)?;
        output::print(|out| pick::write(model, &plan, options.format.unwrap_or(Format::Table), out))?;
    } else if [options.format, options.output.as_deref().map(|path| options.format_of(path))]
        .contains(&Some(Format::Json))
    {
        return Err(Failure::usage("a saved front is JSON already: show writes a table or CSV"));
    } else {
        paths.iter().try_for_each(|path| output::check_destinations(options, model, &[path], [None; 3]))?;
        output::deliver(options, &scenarios, None)?;
    }
    Ok(Exit::Success)
}

/// The files' names without their endings, or else their whole paths if those would repeat.
fn names(paths: &[PathBuf]) -> Vec<String> {
    let stem = |path: &Path| {
        let name = path.file_name().unwrap_or_default().to_string_lossy();
        name.split_once(".json").map_or(&*name, |parts| parts.0).to_owned()
    };
    let is_distinct = |path: &Path| paths.iter().filter(|other| stem(other) == stem(path)).count() == 1;
    paths.iter().map(|path| if is_distinct(path) { stem(path) } else { path.display().to_string() }).collect()
}

fn require_same_axes(first: &Scenario, other: &Scenario) -> Result<(), Failure> {
    let senses =
        |scenario: &Scenario| Vec::from_iter(scenario.model.objectives().iter().map(|objective| objective.sense));
    let [ours, theirs] = [first, other].map(|scenario| objective_labels(scenario.model));
    let [a, b] =
        [first, other].map(|scenario| format!("{} has {}", scenario.name, headings(scenario.model).join(" and ")));
    let is_moved = ours.iter().zip(&theirs).any(|(own, label)| own != label && ours.contains(label));
    if ours.len() < 2 || senses(first) != senses(other) || is_moved {
        return Err(Failure::usage(format!("an overlay needs the same two objectives or more, but {a}, and {b}")));
    } else if ours != theirs {
        say(format_args!("warning: {a}, and {b}; they are taken for the same"));
    }
    Ok(())
}
