//! Writing MathOptFormat, one variable or constraint a line.

use std::io::{self, Write};

use serde_json::{Value, json};

use crate::format::names::{column_labels, objective_and_row_names, set_names};
use crate::format::number::written_bound;
use crate::model::{Column, Model, Sense, effective_bound};

const INFINITY: f64 = f64::INFINITY;

type Terms<'a> = &'a [(usize, f64)];

/// Builds the functions of a model with these columns.
struct Functions<'a>(&'a [std::borrow::Cow<'a, str>]);

impl Functions<'_> {
    fn term(&self, &(column, value): &(usize, f64)) -> Value {
        json!({"coefficient": value, "variable": self.0[column]})
    }

    fn scalar(&self, terms: Terms, constant: f64) -> Value {
        let terms: Vec<_> = terms.iter().map(|term| self.term(term)).collect();
        json!({"type": "ScalarAffineFunction", "terms": terms, "constant": constant})
    }

    fn vector(&self, outputs: &[(Terms, f64)]) -> Value {
        let numbered =
            outputs.iter().zip(1..).flat_map(|(output, number)| output.0.iter().map(move |term| (number, term)));
        let terms: Vec<_> =
            numbered.map(|(at, term)| json!({"output_index": at, "scalar_term": self.term(term)})).collect();
        let constants: Vec<_> = outputs.iter().map(|output| output.1).collect();
        json!({"type": "VectorAffineFunction", "terms": terms, "constants": constants})
    }
}

fn interval(lower: f64, upper: f64) -> Value {
    let [low, high] = [lower, upper].map(|bound| written_bound(bound).0);
    match [lower, upper].map(effective_bound) {
        _ if low == high => json!({"type": "EqualTo", "value": low}),
        [_, INFINITY] => json!({"type": "GreaterThan", "lower": low}),
        [f64::NEG_INFINITY, _] => json!({"type": "LessThan", "upper": high}),
        _ => json!({"type": "Interval", "lower": low, "upper": high}),
    }
}

fn sets_of(column: &Column) -> Vec<Value> {
    let [lower, upper] = [column.lower, column.upper].map(|bound| written_bound(bound).0);
    if column.semi_continuous {
        let kind = if column.integer { "Semiinteger" } else { "Semicontinuous" };
        return vec![json!({"type": kind, "lower": lower, "upper": upper})];
    }
    // An indicator must be declared binary, even if it is fixed.
    let is_binary = column.is_zero_or_one();
    let kind = column.integer.then(|| json!({"type": if is_binary { "ZeroOne" } else { "Integer" }}));
    let implied = if is_binary { [0.0, 1.0] } else { [-INFINITY, INFINITY] };
    kind.into_iter().chain((column.range() != implied).then(|| interval(lower, upper))).collect()
}

fn objective(model: &Model, functions: &Functions, names: Value) -> Value {
    let Some(first) = model.objectives.first() else { return json!({"sense": "feasibility"}) };
    let signs = model.objectives.iter().map(|objective| first.sense.sign() * objective.sense.sign());
    let signed = model.objectives.iter().zip(signs.clone()).map(|(objective, sign)| {
        let terms = objective.costs.iter().map(|cost| sign * cost).enumerate().filter(|term| term.1 != 0.0);
        (terms.collect::<Vec<_>>(), sign * objective.constant + 0.0)
    });
    let signed: Vec<_> = signed.collect();
    let function = match &signed[..] {
        [(terms, constant)] => functions.scalar(terms, *constant),
        all => functions.vector(&Vec::from_iter(all.iter().map(|(terms, constant)| (&terms[..], *constant)))),
    };
    let sense = if first.sense == Sense::Minimise { "min" } else { "max" };
    let negated: Vec<_> = signs.map(|sign| sign < 0.0).collect();
    json!({"sense": sense, "function": function, "names": names, "negated": negated})
}

fn list(out: &mut impl Write, key: &str, items: impl Iterator<Item = Value>) -> io::Result<()> {
    write!(out, ",\n  \"{key}\": [")?;
    items.enumerate().try_for_each(|(place, item)| write!(out, "{}\n    {item}", if place == 0 { "" } else { "," }))?;
    write!(out, "\n  ]")
}

pub(in crate::format) fn write(model: &Model, out: &mut impl Write) -> io::Result<()> {
    let (columns, (objectives, rows)) = (column_labels(model), objective_and_row_names(model, |_| None));
    let functions = Functions(&columns);
    write!(out, "{{\n  \"name\": {},\n  \"version\": {}", json!(model.name), json!({"major": 1, "minor": 4}))?;
    list(out, "variables", columns.iter().map(|name| json!({"name": name})))?;
    write!(out, ",\n  \"objective\": {}", objective(model, &functions, json!(objectives)))?;
    let rows = model.rows.iter().zip(&rows).zip(model.entries_by_row()).map(|((row, name), terms)| {
        let set = interval(row.lower, row.upper);
        let Some(indicator) = row.indicator else {
            return json!({"name": name, "function": functions.scalar(&terms, 0.0), "set": set});
        };
        let function = functions.vector(&[(&[(indicator.column, 1.0)], 0.0), (&terms, 0.0)]);
        let value = if indicator.value { "one" } else { "zero" };
        json!({"name": name, "function": function, "set": {"type": "Indicator", "activate_on": value, "set": set}})
    });
    let sets = model.sets.iter().zip(set_names(model, |_| None)).map(|(set, name)| {
        let (variables, weights): (Vec<_>, Vec<_>) =
            set.members.iter().map(|member| (&columns[member.0], member.1)).unzip();
        let set = json!({"type": format!("SOS{}", set.kind.width()), "weights": weights});
        json!({"name": name, "function": {"type": "VectorOfVariables", "variables": variables}, "set": set})
    });
    let bounds = model.columns.iter().zip(&columns).flat_map(|(column, name)| {
        sets_of(column).into_iter().map(move |set| json!({"function": {"type": "Variable", "name": name}, "set": set}))
    });
    list(out, "constraints", rows.chain(sets).chain(bounds))?;
    writeln!(out, "\n}}")
}
