//! Where each system keeps the libraries that are loaded at run time.

/// The names under which GLPK 4.57 and later are installed, to be tried in turn.
pub const GLPK_FILES: &[&str] = if cfg!(windows) {
    &["glpk_5_0.dll", "glpk_4_65.dll", "glpk.dll", "libglpk-40.dll"]
} else if cfg!(target_vendor = "apple") {
    // The loader does not search the folders of Homebrew and MacPorts.
    &[
        "libglpk.40.dylib",
        "/opt/homebrew/lib/libglpk.40.dylib",
        "/usr/local/lib/libglpk.40.dylib",
        "/opt/local/lib/libglpk.40.dylib",
    ]
} else {
    &["libglpk.so.40", "libglpk.so"]
};

pub const HOW_TO_INSTALL_GLPK: &str = if cfg!(windows) {
    "install GLPK for Windows and put the folder of its DLL on PATH"
} else if cfg!(target_vendor = "apple") {
    "install it with 'brew install glpk'"
} else {
    "install the package libglpk40 (Debian, Ubuntu) or glpk (Fedora, Arch)"
};
