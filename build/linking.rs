//! How this package's own program and shared library are linked. Crates that depend on this one are not affected.

use std::path::{Path, PathBuf};
use std::{env, fs};

use crate::Result;

/// Loading the program can take longer than solving a small model, so it is given less to load.
pub fn shorten_start_up(out: &Path) -> Result<()> {
    if env::var("CARGO_CFG_TARGET_OS")? != "linux" || env::var("CARGO_CFG_TARGET_ENV")? != "gnu" {
        return Ok(());
    }
    if env::var_os("CARGO_FEATURE_CBC").is_some() {
        // Keeps Cbc's many static initialisers on a few pages. GNU ld does so anyway, and ignores the flag.
        println!("cargo::rustc-link-arg=-Wl,-z,keep-text-section-prefix");
        link_statically("libstdc++.a", "libstdc++.a", "rustc-link-arg", out)?;
    }
    // The shared library keeps using its host's unwinder.
    link_statically("libgcc_eh.a", "libgcc_s.a", "rustc-link-arg-bins", out)
}

/// Windows has no place for MinGW's C++ library, so a program or a DLL that needed it would run only beside the compiler.
pub fn include_mingw_runtime(out: &Path) -> Result<()> {
    let is_mingw = env::var("TARGET")?.ends_with("windows-gnu");
    if is_mingw && env::var_os("CARGO_FEATURE_CBC").is_some() {
        link_statically("libstdc++.a", "libstdc++.a", "rustc-link-arg", out)?;
    }
    Ok(())
}

/// Keeps Clp from replacing the SIGINT handler. Code that means to set one must call `sigaction`.
pub fn keep_interrupt_handler() -> Result<()> {
    if env::var("CARGO_CFG_TARGET_OS")? == "linux" && env::var_os("CARGO_FEATURE_CBC").is_some() {
        let mut build = cc::Build::new();
        for object in build.cargo_metadata(false).file("build/keep_interrupt.c").try_compile_intermediates()? {
            println!("cargo::rustc-link-arg={}", object.display());
        }
        println!("cargo::rustc-link-arg=-Wl,--wrap=signal");
    }
    Ok(())
}

/// If the compiler has `archive`, lets it stand for `name`, in a folder that the linker searches before the system's.
fn link_statically(archive: &str, name: &str, instruction: &str, out: &Path) -> Result<()> {
    let compiler = cc::Build::new().cargo_metadata(false).try_get_compiler()?;
    let answer = compiler.to_command().arg(format!("-print-file-name={archive}")).output()?;
    let found = PathBuf::from(String::from_utf8_lossy(&answer.stdout).trim());
    if found.is_absolute() && found.is_file() {
        let folder = out.join(format!("static-{archive}"));
        fs::create_dir_all(&folder)?;
        // A script, because the compiler's own support routines may be needed beside the archive.
        fs::write(folder.join(name), format!("GROUP(\"{}\" -lgcc)\n", found.display()))?;
        println!("cargo::{instruction}=-L{}", folder.display());
    }
    Ok(())
}
