//! Each function of SYMPHONY 5.6 again, under the C++ name that programs built against its header import.

use std::ffi::{c_char, c_int, c_void};

use super::{edit, environment, load, parameters, query, results, sensitivity, solve, warm_start};
use crate::capi::handle::Handle;
use crate::front::WarmStart;
use environment::MipDesc;

macro_rules! also_export_as {
    ($symbol:literal, $module:ident::$name:ident($($parameter:ident: $kind:ty),*) $(-> $result:ty)?) => {
        #[unsafe(export_name = $symbol)]
        unsafe extern "C" fn $name($($parameter: $kind),*) $(-> $result)? {
            $module::$name($($parameter),*)
        }
    };
}

// One line for each export, which build.rs derives from its signature.
include!(concat!(env!("OUT_DIR"), "/mangled.rs"));
