//! The affine functions of MathOptFormat, scalar and vector alike.

use std::collections::BTreeMap;

use foldhash::HashMap;
use serde::Deserialize;

use crate::format::draft::unsupported;
use crate::format::error::quoted;

/// Has the keys of every kind that is read. The aliases are those of versions before 1.0.
#[derive(Deserialize)]
pub struct Function {
    #[serde(rename = "type", alias = "head")]
    kind: String,
    #[serde(alias = "variable")]
    name: Option<String>,
    variables: Option<Vec<String>>,
    terms: Option<Vec<Term>>,
    constant: Option<f64>,
    constants: Option<Vec<f64>>,
}

#[derive(Deserialize)]
struct Term {
    coefficient: Option<f64>,
    variable: Option<Box<str>>,
    output_index: Option<usize>,
    scalar_term: Option<Box<Term>>,
}

/// One output of a function.
#[derive(Default)]
pub struct Affine {
    /// Each column once, without zeros.
    pub terms: Vec<(usize, f64)>,
    pub constant: f64,
}

impl Affine {
    pub fn as_column(&self) -> Option<usize> {
        match self.terms[..] {
            [(column, 1.0)] if self.constant == 0.0 => Some(column),
            _ => None,
        }
    }
}

pub fn required<T>(value: Option<T>, key: &str) -> Result<T, String> {
    value.ok_or_else(|| format!("\"{key}\" is missing, or of the wrong type"))
}

impl Function {
    pub fn is_variable(&self) -> bool {
        matches!(&*self.kind, "Variable" | "SingleVariable")
    }

    pub fn outputs(&self, columns: &HashMap<&str, usize>) -> Result<Vec<Affine>, String> {
        let column =
            |name: &str| columns.get(name).copied().ok_or_else(|| format!("there is no variable {}", quoted(name)));
        let lone = |name: &String| Ok(Affine { terms: vec![(column(name)?, 1.0)], constant: 0.0 });
        let (constants, is_vector) = match &*self.kind {
            _ if self.is_variable() => return lone(required(self.name.as_ref(), "name")?).map(|output| vec![output]),
            "VectorOfVariables" => return required(self.variables.as_ref(), "variables")?.iter().map(lone).collect(),
            "ScalarAffineFunction" => (std::slice::from_ref(required(self.constant.as_ref(), "constant")?), false),
            "VectorAffineFunction" => (required(self.constants.as_deref(), "constants")?, true),
            kind => return Err(unsupported(&format!("functions of the type {}", quoted(kind)))),
        };
        let mut sums = BTreeMap::new();
        for term in required(self.terms.as_ref(), "terms")? {
            let (number, term) = match is_vector {
                true => (
                    required(term.output_index, "output_index")?,
                    required(term.scalar_term.as_deref(), "scalar_term")?,
                ),
                false => (1, term),
            };
            if !(1..=constants.len()).contains(&number) {
                return Err(format!("output_index is {number}, but there are {} constants", constants.len()));
            }
            let place = (number - 1, column(required(term.variable.as_deref(), "variable")?)?);
            *sums.entry(place).or_insert(0.0) += required(term.coefficient, "coefficient")?;
        }
        let mut outputs: Vec<_> = constants.iter().map(|&constant| Affine { constant, ..Affine::default() }).collect();
        for ((output, column), value) in sums.into_iter().filter(|sum| sum.1 != 0.0) {
            if !f64::is_finite(value) {
                return Err("a coefficient is infinite, which only a bound may be".into());
            }
            outputs[output].terms.push((column, value));
        }
        Ok(outputs)
    }
}
