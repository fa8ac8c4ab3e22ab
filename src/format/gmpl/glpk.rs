//! GLPK's library, loaded at run time so that it is neither linked nor shipped.

use std::ffi::{OsString, c_char, c_int, c_void};

use libloading::Library;

use crate::format::{FileError, FileErrorKind};
use crate::system::libraries::{GLPK_FILES, HOW_TO_INSTALL_GLPK};

/// Names the library's file, in place of the usual names.
const VARIABLE: &str = "COUNTERPOINT_GLPK";
/// The kind of a column that is neither integer nor binary.
pub const CONTINUOUS: c_int = 1;

macro_rules! functions {
    ($($name:ident($($parameter:ty),*) $(-> $result:ty)?;)*) => {
        /// The functions, as `glpk.h` declares them.
        pub struct Glpk {
            $(pub $name: unsafe extern "C" fn($($parameter),*) $(-> $result)?,)*
            _library: Library,
        }

        impl Glpk {
            fn open(file: &OsString) -> Result<Self, libloading::Error> {
                // SAFETY: loading GLPK has no side effect. The types are the header's, and the library is kept with them.
                unsafe {
                    let library = Library::new(file)?;
                    Ok(Self { $($name: *library.get(stringify!($name))?,)* _library: library })
                }
            }
        }
    };
}

functions! {
    glp_config(*const c_char) -> *const c_char;
    glp_init_env() -> c_int;
    glp_free_env() -> c_int;
    glp_term_hook(unsafe extern "C" fn(*mut c_void, *const c_char) -> c_int, *mut c_void);
    glp_error_hook(unsafe extern "C" fn(*mut c_void), *mut c_void);
    glp_mpl_alloc_wksp() -> *mut c_void;
    glp_mpl_init_rand(*mut c_void, c_int);
    glp_mpl_read_model(*mut c_void, *const c_char, c_int) -> c_int;
    glp_mpl_read_data(*mut c_void, *const c_char) -> c_int;
    glp_mpl_generate(*mut c_void, *const c_char) -> c_int;
    glp_mpl_build_prob(*mut c_void, *mut c_void);
    glp_mpl_free_wksp(*mut c_void);
    glp_create_prob() -> *mut c_void;
    glp_get_num_rows(*mut c_void) -> c_int;
    glp_get_num_cols(*mut c_void) -> c_int;
    glp_get_row_name(*mut c_void, c_int) -> *const c_char;
    glp_get_row_lb(*mut c_void, c_int) -> f64;
    glp_get_row_ub(*mut c_void, c_int) -> f64;
    glp_get_col_name(*mut c_void, c_int) -> *const c_char;
    glp_get_col_lb(*mut c_void, c_int) -> f64;
    glp_get_col_ub(*mut c_void, c_int) -> f64;
    glp_get_col_kind(*mut c_void, c_int) -> c_int;
    glp_get_mat_col(*mut c_void, c_int, *mut c_int, *mut f64) -> c_int;
}

impl Glpk {
    pub fn load() -> Result<Self, FileError> {
        let missing =
            |advice| FileError::new(FileErrorKind::Io, format!("reading GMPL needs GLPK's library: {advice}"));
        match std::env::var_os(VARIABLE).filter(|file| !file.is_empty()) {
            Some(file) => Self::open(&file).map_err(|error| {
                let cause = std::error::Error::source(&error).unwrap_or(&error).to_string();
                missing(format!("{VARIABLE} does not name it ({cause}); correct that, or {HOW_TO_INSTALL_GLPK}"))
            }),
            None => (GLPK_FILES.iter().find_map(|file| Self::open(&file.into()).ok()))
                .ok_or_else(|| missing(format!("{HOW_TO_INSTALL_GLPK}, or set {VARIABLE} to its file"))),
        }
    }

    /// Whether it was built to keep its state for each thread, as is usual, and not once for the process.
    pub fn has_state_for_each_thread(&self) -> bool {
        // SAFETY: the name is a C string, and the call touches no state.
        !unsafe { (self.glp_config)(c"TLS".as_ptr()) }.is_null()
    }
}
