//! The C and C++ programs in the manual.

use std::fs;

use crate::program::{Program, in_repository};

/// Runs each block of a page in this language. A text block right after one is what it prints.
fn run_examples(page: &str, language: &str) -> usize {
    let text = fs::read_to_string(in_repository(page)).unwrap();
    let blocks: Vec<_> = text.split("```").skip(1).step_by(2).collect();
    let sources = blocks
        .iter()
        .enumerate()
        .filter_map(|(at, block)| Some((at, block.strip_prefix(language)?.strip_prefix('\n')?)));
    for (at, source) in sources.clone() {
        let program = Program::from_text(&format!("example.{language}"), source);
        program.write("examples/energy.lp", include_str!("../../examples/energy.lp"));
        program.write("examples/suppliers.lp", include_str!("../../examples/suppliers.lp"));
        let output = program.output(&[]);
        if let Some(printed) = blocks.get(at + 1).and_then(|block| block.strip_prefix("text\n")) {
            assert_eq!(output, printed);
        }
    }
    sources.count()
}

#[test]
fn the_examples_run() {
    assert_eq!(["docs/c-api.md", "docs/migration.md"].map(|page| run_examples(page, "c")), [4, 2]);
    assert_eq!(run_examples("docs/c-api.md", "cpp"), 1);
}
