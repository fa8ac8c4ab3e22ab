//! The shell examples in the README, the manual and the help all run.
//!
//! In a `console` block, each line that starts with `$ ` must succeed and print the lines under it, if there are any;
//! `...` stands for any lines. In an `sh` block, each line that runs the program must succeed.

use std::fs;
use std::path::Path;

use crate::{Desk, ROOT};

const THROUGH_CARGO: &str = "cargo run --profile quick --no-default-features -- ";

/// Each command, with the lines that it must print.
fn examples(page: &str) -> Vec<(String, Vec<&str>)> {
    let (mut examples, mut language) = (Vec::<(String, Vec<&str>)>::new(), "");
    for line in page.lines() {
        let command = line.trim_start_matches("$ ").replace(THROUGH_CARGO, "counterpoint ");
        match (line.strip_prefix("```"), language) {
            (Some(opened), _) => language = opened,
            (_, "console") if line.starts_with("$ ") => examples.push((command, Vec::new())),
            (_, "console") => examples.last_mut().expect("a console block starts with a command").1.push(line),
            (_, "sh") if command.starts_with("counterpoint ") => examples.push((command, Vec::new())),
            _ => {}
        }
    }
    examples
}

fn matches(expected: &[&str], printed: &[&str]) -> bool {
    match expected.split_first() {
        None => printed.is_empty(),
        Some((&"...", rest)) => (0..=printed.len()).any(|skipped| matches(rest, &printed[skipped..])),
        Some((line, rest)) => printed.first() == Some(line) && matches(rest, &printed[1..]),
    }
}

/// Runs the examples in order, in one folder. Returns how many there are.
fn run_examples(page: &str) -> usize {
    let (desk, examples) = (Desk::new(), examples(page));
    for (command, expected) in &examples {
        let ended = desk.shell(&format!("exec 2>&1; {command}"));
        let is_as_shown = expected.is_empty() || matches(expected, &ended.out.lines().collect::<Vec<_>>());
        assert!(ended.code == Some(0) && is_as_shown, "$ {command}\n{}", ended.out);
    }
    examples.len()
}

#[test]
fn the_examples_in_the_readme_and_the_manual_run() {
    let manual = fs::read_dir(Path::new(ROOT).join("docs")).unwrap().map(|entry| entry.unwrap().path());
    let pages =
        manual.chain([Path::new(ROOT).join("README.md")]).filter(|path| path.extension() == Some("md".as_ref()));
    assert!(pages.map(|path| run_examples(&fs::read_to_string(path).unwrap())).sum::<usize>() >= 10);
}

#[test]
fn the_examples_in_the_help_run() {
    for arguments in ["--help", "solve --help"] {
        let help = Desk::new().run(arguments, 0).out;
        assert!(run_examples(&format!("```sh\n{}", help.replace("\n  counterpoint ", "\ncounterpoint "))) >= 5);
    }
}

#[test]
fn the_manual_page_and_the_completions_know_the_flags() {
    let desk = Desk::new();
    assert!(desk.run("man", 0).out.contains("\\-\\-checkpoint"));
    for shell in ["bash", "zsh", "fish"] {
        assert!(desk.run(&format!("completions {shell}"), 0).out.contains("max-outcomes"));
    }
}
