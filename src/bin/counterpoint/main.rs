//! The `counterpoint` program.

mod certify;
mod check;
mod checkpoint;
mod cli;
mod convert;
mod duals;
mod exit;
mod input;
mod limits;
mod manual;
mod output;
mod pick;
mod settings;
mod show;
mod signals;
mod solve;
mod terminal;
mod watch;

use std::process::ExitCode;

use clap::{CommandFactory, Parser};
use counterpoint::present::describe::describe;

use cli::{Cli, Command};
use exit::{Exit, Failure};

fn main() -> ExitCode {
    counterpoint::system::signals::survive_file_size_limit();
    let result = match Cli::parse().command {
        Command::Solve(arguments) => solve::run(&arguments),
        Command::Show(arguments) => show::run(&arguments),
        Command::Check(arguments) => check::run(&arguments),
        Command::Certify(arguments) => certify::run(&arguments),
        Command::Convert(arguments) => convert::run(&arguments),
        Command::Describe(arguments) => input::model(&arguments)
            .and_then(|model| output::print(|out| out.write_all(describe(&model).as_bytes())))
            .map(|()| Exit::Success),
        Command::Completions { shell } => {
            let mut script = Vec::new();
            clap_complete::generate(shell, &mut Cli::command(), "counterpoint", &mut script);
            output::print(|out| out.write_all(&script)).map(|()| Exit::Success)
        }
        Command::Man => output::print(manual::write).map(|()| Exit::Success),
    };
    ExitCode::from(result.unwrap_or_else(Failure::report) as u8)
}
