//! The `convert` command.

use std::path::Path;

use counterpoint::format::{self, ModelFormat};
use counterpoint::present::text::{counted, printable};

use crate::cli::ConvertArguments;
use crate::exit::{Exit, Failure, say};
use crate::{input, output};

pub fn run(arguments: &ConvertArguments) -> Result<Exit, Failure> {
    let target = &arguments.target;
    let format = arguments.to.map(ModelFormat::from).or(ModelFormat::from_path(target)).ok_or_else(|| {
        Failure::usage(format!("{}: end the name in .mps, .mop, .lp or .mof.json, or give --to", target.display()))
    })?;
    let model = input::model(&arguments.model)?;
    let adapted = format::adapted_names(&model, format);
    if let Some((given, written)) = adapted.first() {
        let (count, given) = (counted(adapted.len(), "name"), printable(given));
        say(format_args!("warning: the format needs {count} changed, such as '{given}' to '{written}'"));
    }
    let turned = model.objectives().iter().position(|objective| objective.sense != model.objectives()[0].sense);
    if let Some(index) = turned.filter(|_| format == ModelFormat::Mof) {
        let name = printable(&format::objective_labels(&model)[index]);
        say(format_args!("warning: the format has one sense, so other programs will read '{name}' negated"));
    }
    if target == Path::new("-") {
        output::print(|out| format::write_model(&model, format, out))?;
    } else {
        format::check_extension(target, format.extensions())?;
        format::check_writable(target)?;
        format::save_model(&model, format, target).map_err(Failure::failed)?;
    }
    Ok(Exit::Success)
}
