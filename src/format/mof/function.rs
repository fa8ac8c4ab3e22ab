//! The functions of MathOptFormat that are linear, scalar and vector alike.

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
    #[serde(alias = "affine_terms")]
    terms: Option<Vec<Term>>,
    quadratic_terms: Option<Vec<Term>>,
    constant: Option<f64>,
    constants: Option<Vec<f64>>,
}

#[derive(Deserialize)]
struct Term {
    coefficient: Option<f64>,
    #[serde(alias = "variable_1")]
    variable: Option<Box<str>>,
    /// The other factor of a quadratic term.
    variable_2: Option<Box<str>>,
    output_index: Option<usize>,
    scalar_term: Option<Box<Term>>,
}

impl Term {
    fn parts(&self) -> Result<(&str, f64), String> {
        Ok((required(self.variable.as_deref(), "variable")?, required(self.coefficient, "coefficient")?))
    }

    /// A quadratic term as a multiple of one variable. In this format, a square's coefficient is halved.
    fn linear_form(&self, parameters: &HashMap<&str, f64>) -> Result<(&str, f64), String> {
        let ((first, coefficient), second) = (self.parts()?, required(self.variable_2.as_deref(), "variable_2")?);
        let coefficient = if first == second { 0.5 * coefficient } else { coefficient };
        match (parameters.get(first), parameters.get(second)) {
            (Some(value), _) => Ok((second, coefficient * value)),
            (_, Some(value)) => Ok((first, coefficient * value)),
            _ if coefficient == 0.0 => Ok((first, 0.0)),
            _ => Err(unsupported(&format!("quadratic terms such as {} times {}", quoted(first), quoted(second)))),
        }
    }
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

    /// The variable's name, if it is one.
    pub fn variable(&self) -> Option<&str> {
        self.name.as_deref().filter(|_| self.is_variable())
    }

    /// JuMP writes a parameter times a variable as a quadratic term, so those are read with the `parameters`' values.
    pub fn outputs(
        &self,
        columns: &HashMap<&str, usize>,
        parameters: &HashMap<&str, f64>,
    ) -> Result<Vec<Affine>, String> {
        let column =
            |name: &str| columns.get(name).copied().ok_or_else(|| format!("there is no variable {}", quoted(name)));
        let single = |name: &String| Ok(Affine { terms: vec![(column(name)?, 1.0)], constant: 0.0 });
        let (constants, is_vector) = match &*self.kind {
            _ if self.is_variable() => return single(required(self.name.as_ref(), "name")?).map(|output| vec![output]),
            "VectorOfVariables" => return required(self.variables.as_ref(), "variables")?.iter().map(single).collect(),
            "ScalarAffineFunction" | "ScalarQuadraticFunction" => {
                (std::slice::from_ref(required(self.constant.as_ref(), "constant")?), false)
            }
            "VectorAffineFunction" | "VectorQuadraticFunction" => {
                (required(self.constants.as_deref(), "constants")?, true)
            }
            kind => return Err(unsupported(&format!("functions of the type {}", quoted(kind)))),
        };
        let mut sums = BTreeMap::new();
        let products = match self.kind.contains("Quadratic") {
            true => required(self.quadratic_terms.as_deref(), "quadratic_terms")?,
            false => &[],
        };
        let terms = required(self.terms.as_ref(), "terms")?.iter().map(|term| (term, false));
        for (term, is_product) in terms.chain(products.iter().map(|term| (term, true))) {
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
            let (name, coefficient) = if is_product { term.linear_form(parameters)? } else { term.parts()? };
            *sums.entry((number - 1, column(name)?)).or_insert(0.0) += coefficient;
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
