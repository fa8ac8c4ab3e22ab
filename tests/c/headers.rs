//! The committed headers, and the names that the library exports.

use std::collections::BTreeSet;
use std::process::Command;

use crate::program::{Program, library_folder};

pub const COUNTERPOINT_H: &str = include_str!("../../include/counterpoint.h");
pub const SYMPHONY_H: &str = include_str!("../../include/symphony.h");
/// Of commit 5204525. It has the functions of SYMPHONY 5.6.
const RELEASED_SYMPHONY_H: &str = include_str!("../drop_in/released/symphony.h");

pub struct Prototype {
    pub result: &'static str,
    pub name: &'static str,
    /// Each as (type, name).
    pub parameters: Vec<(&'static str, &'static str)>,
}

fn split_declaration(declaration: &'static str) -> Option<(&'static str, &'static str)> {
    let (kind, name) = declaration.split_at(declaration.rfind([' ', '*'])? + 1);
    Some((kind.trim(), name))
}

pub fn prototypes(header: &'static str) -> Vec<Prototype> {
    let parse = |line: &'static str| {
        let (head, parameters) = line.strip_suffix(");")?.split_once('(')?;
        let (result, name) = split_declaration(head).filter(|_| !line.starts_with("typedef"))?;
        Some(Prototype { result, name, parameters: parameters.split(", ").filter_map(split_declaration).collect() })
    };
    header.lines().filter_map(parse).collect()
}

#[test]
fn the_committed_headers_are_current() {
    let generated = [
        include_str!(concat!(env!("OUT_DIR"), "/counterpoint.h")),
        include_str!(concat!(env!("OUT_DIR"), "/symphony.h")),
    ];
    assert!(generated == [COUNTERPOINT_H, SYMPHONY_H], "include/ is stale: run `make headers`");
}

#[test]
fn all_88_functions_link_under_their_cpp_names() {
    let functions = prototypes(RELEASED_SYMPHONY_H);
    assert_eq!(functions.len(), 88);
    let uses: String = functions.iter().map(|function| format!("  used = (void (*)())&{};\n", function.name)).collect();
    let header = RELEASED_SYMPHONY_H.replace("extern \"C\" {", "extern \"C++\" {");
    Program::from_text("mangled.cpp", &format!("{header}void (*volatile used)();\nint main() {{\n{uses}}}\n"))
        .output(&[]);
}

#[test]
fn the_library_exports_what_the_headers_declare_and_nothing_else() {
    let library = library_folder().join("libcounterpoint.so");
    let listing =
        Command::new("nm").args(["-D", "--defined-only", "--demangle", "--format=posix"]).arg(library).output();
    let listing = String::from_utf8(listing.unwrap().stdout).unwrap();
    let exported: BTreeSet<_> = listing.lines().filter_map(|line| line.split([' ', '(']).next()).collect();
    let declared = [COUNTERPOINT_H, SYMPHONY_H].into_iter().flat_map(prototypes).map(|function| function.name);
    assert_eq!(exported, declared.collect());
}

#[test]
fn the_version_macros_agree_with_the_library() {
    let source = r#"#include <stdio.h>
#include "counterpoint.h"
int main(void) {
#if CPT_VERSION_MAJOR > 0 || CPT_VERSION_MINOR >= 1
  printf("%d.%d.%d %s %s", CPT_VERSION_MAJOR, CPT_VERSION_MINOR, CPT_VERSION_PATCH, CPT_VERSION, Cpt_getVersion());
#endif
  return 0;
}
"#;
    assert_eq!(Program::from_text("version.c", source).output(&[]), [env!("CARGO_PKG_VERSION"); 3].join(" "));
}
