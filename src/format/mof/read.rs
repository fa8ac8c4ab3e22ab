//! What the objective and each constraint of a MathOptFormat file do to the model.

use foldhash::HashMap;
use serde::Deserialize;
use serde_json::Value;

use super::function::{Affine, Function, required};
use crate::format::FileError;
use crate::format::draft::{Draft, DraftObjective, sense_named, unsupported, weighted_sense};
use crate::format::error::quoted;
use crate::model::{Indicator, SosKind, effective_bound};

const INFINITY: f64 = f64::INFINITY;

#[derive(Deserialize)]
struct Envelope {
    version: Value,
}

#[derive(Deserialize)]
struct Document {
    name: Option<String>,
    variables: Vec<VariableEntry>,
    objective: Objective,
    constraints: Vec<Constraint>,
}

#[derive(Deserialize)]
struct VariableEntry {
    name: String,
}

#[derive(Deserialize)]
struct Objective {
    sense: String,
    function: Option<Function>,
    #[serde(default)]
    names: Vec<String>,
    #[serde(default)]
    negated: Vec<bool>,
}

#[derive(Deserialize)]
struct Constraint {
    name: Option<String>,
    function: Function,
    set: Value,
}

struct Reader<'a> {
    draft: Draft,
    columns: HashMap<&'a str, usize>,
    parameters: HashMap<&'a str, f64>,
    /// Applied last, since a variable may have plain bounds as well.
    semi_continuous: Vec<(usize, [f64; 2])>,
}

fn from_json<T: serde::de::DeserializeOwned>(text: &str) -> Result<T, FileError> {
    serde_json::from_str(text).map_err(|error| {
        let what = if error.is_eof() { "the file may be cut off" } else { "this is not valid MathOptFormat" };
        FileError::at_line(error.line(), format!("{what}: {error}"))
    })
}

pub(in crate::format) fn read(text: &str) -> Result<Draft, FileError> {
    let Envelope { version } = from_json(text)?;
    if !matches!((version["major"].as_f64(), version["minor"].as_f64()), (Some(1.0), _) | (Some(0.0), Some(4.0..))) {
        let version = quoted(&version.to_string());
        return Err(FileError::content(format!(
            "MathOptFormat is read from version 0.4 to 1.x, and this is {version}"
        )));
    }
    let document: Document = from_json(text)?;
    let parameters = document.constraints.iter().filter_map(parameter).collect();
    let mut reader =
        Reader { draft: Draft::default(), columns: HashMap::default(), parameters, semi_continuous: Vec::new() };
    reader.document(&document).map_err(FileError::content)?;
    Ok(reader.draft)
}

fn kind_of(set: &Value) -> Result<&str, String> {
    required(set["type"].as_str().or(set["head"].as_str()), "type")
}

/// The name and the value, if this declares a parameter.
fn parameter(Constraint { function, set, .. }: &Constraint) -> Option<(&str, f64)> {
    function.variable().filter(|_| kind_of(set) == Ok("Parameter")).zip(set["value"].as_f64())
}

/// Julia writes an infinite side as null.
fn side(value: Option<&Value>, key: &str, infinite: f64) -> Result<f64, String> {
    required(value.and_then(|value| if value.is_null() { Some(infinite) } else { value.as_f64() }), key)
        .map(effective_bound)
}

/// The sides that a set gives each of `count` outputs.
fn sides_of(set: &Value, count: usize) -> Result<Vec<[f64; 2]>, String> {
    let (lower, upper) = (|| side(set.get("lower"), "lower", -INFINITY), || side(set.get("upper"), "upper", INFINITY));
    let dimension = || required(set["dimension"].as_u64(), "dimension");
    let (sides, size) = match kind_of(set)? {
        "LessThan" => ([-INFINITY, upper()?], 1),
        "GreaterThan" => ([lower()?, INFINITY], 1),
        "Interval" | "Semicontinuous" | "Semiinteger" => ([lower()?, upper()?], 1),
        "EqualTo" | "Parameter" => ([effective_bound(required(set["value"].as_f64(), "value")?); 2], 1),
        "ZeroOne" => ([0.0, 1.0], 1),
        "Integer" => ([-INFINITY, INFINITY], 1),
        "Zeros" => ([0.0; 2], dimension()?),
        "Nonnegatives" => ([0.0, INFINITY], dimension()?),
        "Nonpositives" => ([-INFINITY, 0.0], dimension()?),
        "Reals" => ([-INFINITY, INFINITY], dimension()?),
        "HyperRectangle" => {
            let (lower, upper) = (list(set, "lower", count)?, list(set, "upper", count)?);
            let pair = |at| Ok([side(lower.get(at), "lower", -INFINITY)?, side(upper.get(at), "upper", INFINITY)?]);
            return (0..count).map(pair).collect();
        }
        kind => return Err(unsupported(&format!("sets of the type {}", quoted(kind)))),
    };
    if size == count as u64 { Ok(vec![sides; count]) } else { Err(misfit(size as usize, count)) }
}

fn list<'s>(set: &'s Value, key: &str, count: usize) -> Result<&'s [Value], String> {
    let items = required(set[key].as_array(), key)?;
    if items.len() == count { Ok(items) } else { Err(misfit(items.len(), count)) }
}

fn misfit(size: usize, count: usize) -> String {
    format!("its set has the dimension {size}, and its function {count}")
}

fn is_discrete(kind: &str) -> bool {
    matches!(kind, "Integer" | "ZeroOne" | "Semicontinuous" | "Semiinteger")
}

impl<'a> Reader<'a> {
    fn document(&mut self, document: &'a Document) -> Result<(), String> {
        self.draft.name = document.name.clone().unwrap_or_default();
        for VariableEntry { name } in &document.variables {
            let column = self.draft.add_column(name, false)?;
            self.draft.columns[column].lower = -INFINITY;
            if self.columns.insert(name, column).is_some() {
                return Err(format!("variable {} is declared twice", quoted(name)));
            }
        }
        self.objective(&document.objective).map_err(|cause| format!("the objective: {cause}"))?;
        for (constraint, number) in document.constraints.iter().zip(1_usize..) {
            let name = || constraint.name.as_deref().filter(|name| !name.is_empty()).map_or(number.to_string(), quoted);
            self.constraint(constraint).map_err(|cause| format!("constraint {}: {cause}", name()))?;
        }
        std::mem::take(&mut self.semi_continuous)
            .into_iter()
            .try_for_each(|(column, sides)| self.open_gap(column, sides))
    }

    fn objective(&mut self, objective: &Objective) -> Result<(), String> {
        if objective.sense == "feasibility" {
            return Ok(());
        }
        let sense = sense_named(&objective.sense);
        let sense =
            sense.ok_or_else(|| format!("expected min, max or feasibility, not {}", quoted(&objective.sense)))?;
        let outputs = required(objective.function.as_ref(), "function")?.outputs(&self.columns, &self.parameters)?;
        for (index, Affine { terms, constant }) in outputs.into_iter().enumerate() {
            let sign = if objective.negated.get(index) == Some(&true) { -1.0 } else { 1.0 };
            self.draft.add_objective(DraftObjective {
                name: objective.names.get(index).cloned().unwrap_or_default(),
                sense: weighted_sense(sense, sign),
                constant: sign * constant + 0.0,
                costs: terms.into_iter().map(|(column, cost)| (column, sign * cost)).collect(),
            })?;
        }
        Ok(())
    }

    fn constraint(&mut self, Constraint { name, function, set }: &Constraint) -> Result<(), String> {
        let (outputs, kind) = (function.outputs(&self.columns, &self.parameters)?, kind_of(set)?);
        let name = name.as_deref().unwrap_or_default();
        let variable = |output: &Affine| output.as_column().ok_or_else(|| format!("{kind} takes variables, not sums"));
        match kind {
            "SOS1" | "SOS2" => {
                self.draft.begin_set(name, if kind == "SOS1" { SosKind::One } else { SosKind::Two });
                for (output, weight) in outputs.iter().zip(list(set, "weights", outputs.len())?) {
                    self.draft.add_member(variable(output)?, Some(required(weight.as_f64(), "weights")?))?;
                }
            }
            "Indicator" | "IndicatorSet" => {
                let [condition, output] = &outputs[..] else { return Err(misfit(2, outputs.len())) };
                let value = set["activate_on"].as_str().filter(|value| ["one", "zero"].contains(value));
                let (value, inner) = (required(value, "activate_on")? == "one", &set["set"]);
                if is_discrete(kind_of(inner)?) {
                    return Err(unsupported(&format!("indicators of {}", kind_of(inner)?)));
                }
                let column = condition.as_column().ok_or("an indicator's first output must be one variable")?;
                let row = self.add_row(name, output, sides_of(inner, 1)?[0])?;
                self.draft.rows[row].indicator = Some(Indicator { column, value });
            }
            _ if function.is_variable() || is_discrete(kind) => {
                let (sides, index) = (sides_of(set, outputs.len())?[0], variable(&outputs[0])?);
                let column = &mut self.draft.columns[index];
                column.integer |= matches!(kind, "Integer" | "ZeroOne" | "Semiinteger");
                if kind.starts_with("Semi") {
                    self.semi_continuous.push((index, sides));
                } else {
                    (column.lower, column.upper) = (column.lower.max(sides[0]), column.upper.min(sides[1]));
                }
            }
            _ => {
                for ((output, sides), number) in outputs.iter().zip(sides_of(set, outputs.len())?).zip(1..) {
                    let is_numbered = outputs.len() > 1 && !name.is_empty();
                    self.add_row(&if is_numbered { format!("{name}[{number}]") } else { name.into() }, output, sides)?;
                }
            }
        }
        Ok(())
    }

    fn add_row(&mut self, name: &str, output: &Affine, [lower, upper]: [f64; 2]) -> Result<usize, String> {
        let row = self.draft.add_row(name, lower - output.constant, upper - output.constant)?;
        for &(column, value) in &output.terms {
            self.draft.count_nonzero()?;
            self.draft.columns[column].entries.push((row, value));
        }
        Ok(row)
    }

    /// Makes a column semi-continuous. Any plain bounds that it has become a row.
    fn open_gap(&mut self, index: usize, [lower, upper]: [f64; 2]) -> Result<(), String> {
        let column = &mut self.draft.columns[index];
        if std::mem::replace(&mut column.semi_continuous, true) {
            return Err(format!("variable {} is declared semi-continuous twice", quoted(&column.name)));
        }
        let plain = [std::mem::replace(&mut column.lower, lower), std::mem::replace(&mut column.upper, upper)];
        if plain != [-INFINITY, INFINITY] {
            let name = format!("{}_bounds", column.name);
            self.add_row(&name, &Affine { terms: vec![(index, 1.0)], constant: 0.0 }, plain)?;
        }
        Ok(())
    }
}
