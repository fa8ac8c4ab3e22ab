//! The `show` command.

use crate::cli::{Format, ShowArguments};
use crate::exit::{Exit, Failure};
use crate::{input, output, pick};

pub fn run(arguments: &ShowArguments) -> Result<Exit, Failure> {
    let (model, front) = input::saved_front(&arguments.front)?.into_outline()?;
    let options = &arguments.output;
    if let Some(choice) = &arguments.pick {
        let plan = pick::Pick::new(&model, choice)?.plan(&model, &front).map_err(Failure::usage)?;
        output::print(|out| pick::write(&model, &plan, options.format.unwrap_or(Format::Table), out))?;
    } else if [options.format, options.output.as_deref().map(|path| options.format_of(path))]
        .contains(&Some(Format::Json))
    {
        return Err(Failure::usage("a saved front is JSON already: show writes a table or CSV"));
    } else {
        output::check_destinations(options, &model, &arguments.front, None)?;
        output::deliver(options, &model, &front, None)?;
    }
    Ok(Exit::Success)
}
