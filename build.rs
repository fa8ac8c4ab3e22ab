//! Generates the C headers and the C++ names of the exports into `OUT_DIR`, and sets up linking.

#[path = "build/headers.rs"]
mod headers;
#[path = "build/linking.rs"]
mod linking;
#[path = "build/mangling.rs"]
mod mangling;

use std::env;
use std::error::Error;
use std::path::PathBuf;

type Result<T> = std::result::Result<T, Box<dyn Error>>;

/// The files with the exports of each interface, in the order of its header.
const CPT_MODULES: [&str; 16] = [
    "codes",
    "lifetime",
    "load",
    "edit",
    "logical",
    "objectives",
    "query",
    "starts",
    "solve",
    "lazy",
    "results",
    "diagnosis",
    "decide",
    "prices",
    "sensitivity",
    "transfer",
];
const SYM_MODULES: [&str; 10] = [
    "constants",
    "environment",
    "parameters",
    "load",
    "edit",
    "query",
    "solve",
    "results",
    "sensitivity",
    "warm_start",
];

fn main() -> Result<()> {
    for input in ["build", "src/capi/cpt", "src/capi/sym"] {
        println!("cargo::rerun-if-changed={input}");
    }
    // The tests compile C for the same target.
    println!("cargo::rustc-env=COUNTERPOINT_TARGET={}", env::var("TARGET")?);
    let out = PathBuf::from(env::var_os("OUT_DIR").ok_or("OUT_DIR is not set")?);
    let cpt = CPT_MODULES.map(|module| PathBuf::from(format!("src/capi/cpt/{module}.rs")));
    let sym = SYM_MODULES.map(|module| PathBuf::from(format!("src/capi/sym/{module}.rs")));
    headers::write_counterpoint_h(&cpt, &out)?;
    headers::write_symphony_h(&sym, &out)?;
    mangling::write_aliases(&sym, &out)?;
    linking::keep_interrupt_handler()?;
    linking::include_mingw_runtime(&out)?;
    linking::shorten_start_up(&out)
}
