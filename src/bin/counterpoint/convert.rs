//! The `convert` command.

use std::path::Path;

use counterpoint::format::{self, ModelFormat};

use crate::cli::ConvertArguments;
use crate::exit::{Exit, Failure, say};
use crate::{input, output};
use counterpoint::present::text::{counted, printable};

pub fn run(arguments: &ConvertArguments) -> Result<Exit, Failure> {
    let target = &arguments.target;
    let format = arguments.to.map(ModelFormat::from).or(ModelFormat::from_path(target)).ok_or_else(|| {
        Failure::usage(format!("{}: end the name in .mps, .mop or .lp, or give --to", target.display()))
    })?;
    let model = input::model(&arguments.model)?;
    let adapted = format::adapted_names(&model, format);
    if let Some((given, written)) = adapted.first() {
        let (count, given) = (counted(adapted.len(), "name"), printable(given));
        say(format_args!("warning: the format needs {count} changed, such as '{given}' to '{written}'"));
    }
    if target == Path::new("-") {
        output::print(|out| format::write_model(&model, format, out))?;
    } else {
        format::check_extension(target, &["mps", "mop", "lp", "lpt"])?;
        format::check_writable(target)?;
        format::save_model(&model, format, target).map_err(Failure::failed)?;
    }
    Ok(Exit::Success)
}
