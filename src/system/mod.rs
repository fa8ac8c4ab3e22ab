//! What differs between Linux, macOS and Windows. Each file has one topic, for all systems.
//!
//! Only the program installs signal handlers or looks at the terminal: the library leaves both to its host.

pub(crate) mod c_stdout;
pub(crate) mod child;
pub(crate) mod libraries;
pub(crate) mod locale;
pub(crate) mod memory;
pub(crate) mod paths;
pub mod signals;
pub mod terminal;
