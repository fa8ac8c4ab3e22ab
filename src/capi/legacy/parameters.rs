//! The values that a caller has given to SYMPHONY's parameters.

use std::collections::BTreeMap;
use std::path::Path;

use super::console::print;
use super::parameter_table::{Parameter, Type, find};
use crate::capi::fault::{Kind, Result};
use crate::format::decode_text;

/// No parameter file is near this size, and a device that never ends must not fill memory.
const LARGEST_FILE: u64 = 1 << 24;

/// Holds only what was set, because setting some parameters at all chooses a method.
#[derive(Clone, Default)]
pub struct Parameters {
    numbers: BTreeMap<&'static str, f64>,
    texts: BTreeMap<&'static str, String>,
}

fn named(name: &str) -> Result<&'static Parameter> {
    find(name).ok_or_else(|| Kind::Option.because(format!("there is no parameter '{name}'")))
}

fn typed(name: &str, kind: Type) -> Result<&'static Parameter> {
    let parameter = named(name)?;
    if parameter.kind == kind { Ok(parameter) } else { Err(Kind::Option.because(format!("{name} has another type"))) }
}

/// What a parameter with an effect must be, if `value` is not that.
fn broken_rule(name: &str, value: f64) -> Option<&'static str> {
    match name {
        "obj_offset" if !value.is_finite() => Some("finite"),
        "max_sp_size" if value < 0.0 => Some("0 or more"),
        "mc_search_order" if !(0.0..=1.0).contains(&value) => Some("0 or 1"),
        "mc_warm_start_rule" if !(0.0..=3.0).contains(&value) => Some("from 0 to 3"),
        "mc_rho" | "mc_compare_solution_tolerance" if !(0.0..=f64::MAX).contains(&value) => {
            Some("finite and 0 or more")
        }
        _ => None,
    }
}

impl Parameters {
    /// Sets any parameter from text. An integer one drops the fraction.
    pub fn set(&mut self, name: &str, value: &str) -> Result<()> {
        let parameter = named(name)?;
        let refuse = |rule: &str| Kind::Option.because(format!("{name} must be {rule}, not '{value}'"));
        let number =
            || value.trim().parse().ok().filter(|number: &f64| !number.is_nan()).ok_or_else(|| refuse("a number"));
        let number = match (parameter.kind, parameter.name.as_str()) {
            (_, "problem_name" | "infile_name") => return Err(Kind::Option.because(format!("{name} is read-only"))),
            (Type::Text, name) => {
                self.texts.insert(name, value.into());
                return Ok(());
            }
            (Type::Int, _) => f64::from(number()? as i32),
            (Type::Double, _) => number()?,
        };
        if let Some(rule) = broken_rule(&parameter.name, number) {
            return Err(refuse(rule));
        }
        self.numbers.insert(&parameter.name, number);
        Ok(())
    }

    pub fn unset(&mut self, name: &str) {
        self.numbers.remove(name);
    }

    /// The value of a numeric parameter, if it was set. `name` is its first name in the table.
    pub fn given(&self, name: &str) -> Option<f64> {
        self.numbers.get(name).copied()
    }

    pub fn is_on(&self, name: &str) -> bool {
        self.given(name).is_some_and(|value| value != 0.0)
    }

    pub fn verbosity(&self) -> i32 {
        self.given("verbosity").unwrap_or(0.0) as i32
    }

    pub fn offset(&self) -> f64 {
        self.given("obj_offset").unwrap_or(0.0)
    }

    /// The pending cutoff, in minimisation sign.
    pub fn cutoff(&self) -> Option<f64> {
        self.given("upper_bound").filter(|cutoff| *cutoff < crate::model::Model::INFINITE_BOUND)
    }

    pub fn int(&self, name: &str) -> Result<i32> {
        typed(name, Type::Int).map(|parameter| self.given(&parameter.name).unwrap_or(parameter.default) as i32)
    }

    pub fn double(&self, name: &str) -> Result<f64> {
        typed(name, Type::Double).map(|parameter| self.given(&parameter.name).unwrap_or(parameter.default))
    }

    pub fn text(&self, name: &str) -> Result<&str> {
        typed(name, Type::Text).map(|parameter| self.texts.get(parameter.name.as_str()).map_or("", String::as_str))
    }

    /// Echoes a parameter file and applies it. The good lines count even if another is bad.
    pub(super) fn read(&mut self, path: &Path) -> Result<()> {
        let bytes = crate::capi::stored::read_file(path, LARGEST_FILE)?;
        let text = decode_text(&bytes).map_err(|error| error.in_file(path))?;
        print(&format!(
            "============= Other Parameter Settings =============\n\n{}\n\n{}\n\n",
            text.trim_end(),
            "=".repeat(52)
        ));
        let mut result = Ok(());
        for (index, line) in text.lines().enumerate() {
            let (name, rest) = line.trim().split_once(char::is_whitespace).unwrap_or((line.trim(), ""));
            let value = match rest.trim_start().strip_prefix('"') {
                Some(quoted) => quoted.split('"').next(),
                None => rest.split_whitespace().next(),
            };
            if find(name).is_some() {
                let locate = |cause| Kind::Option.because(format!("{}:{}: {cause}", path.display(), index + 1));
                result = result.and(self.set(name, value.unwrap_or("")).map_err(|fault| locate(fault.message)));
            } else if name.starts_with(char::is_alphabetic) && self.verbosity() >= -1 {
                // No error, because an application may keep parameters of its own in the same file.
                print(&format!(
                    "Warning: {}:{}: '{name}' is no parameter, and is ignored.\n",
                    path.display(),
                    index + 1
                ));
            }
        }
        result
    }
}
