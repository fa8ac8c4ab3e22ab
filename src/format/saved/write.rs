//! Writing a front as JSON, one outcome a line.

use std::fmt::{self, Display};
use std::io::{self, BufWriter, Write};
use std::path::Path;

use super::digest::{checksum, fingerprint};
use super::{FIRST_VERSION, FORMAT, VERSION};
use crate::format::{FileError, Shortest, check_extension, column_labels, objective_labels, replace_file};
use crate::front::{Front, Outcome, Region, Segment, Solution, Statistics};
use crate::model::{Model, Sense};

/// JSON has no infinities, so they are the strings that JavaScript and Python turn into them.
struct Number(f64);

impl Display for Number {
    fn fmt(&self, out: &mut fmt::Formatter) -> fmt::Result {
        match self.0 {
            value if value.is_finite() => Shortest(value).fmt(out),
            value if value.is_nan() => out.write_str("null"),
            value => out.write_str(if value > 0.0 { "\"Infinity\"" } else { "\"-Infinity\"" }),
        }
    }
}

struct Numbers<'a>(&'a [f64]);

impl Display for Numbers<'_> {
    fn fmt(&self, out: &mut fmt::Formatter) -> fmt::Result {
        out.write_str("[")?;
        for (place, &value) in self.0.iter().enumerate() {
            write!(out, "{}{}", if place == 0 { "" } else { ", " }, Number(value))?;
        }
        out.write_str("]")
    }
}

/// A solution, and each column's label as a JSON string.
struct Named<'a>(&'a Solution, &'a [String]);

impl Display for Named<'_> {
    fn fmt(&self, out: &mut fmt::Formatter) -> fmt::Result {
        out.write_str("{")?;
        for (place, (column, value)) in self.0.nonzeros().enumerate() {
            write!(out, "{}{}: {}", if place == 0 { "" } else { ", " }, self.1[column], Number(value))?;
        }
        out.write_str("}")
    }
}

fn string(text: &str) -> String {
    serde_json::Value::from(text).to_string()
}

fn or_null(value: Option<impl Display>) -> String {
    value.map_or("null".into(), |value| value.to_string())
}

/// Writes `front`, which must come from `model`, to a file, atomically. An extension of another format than JSON, such as
/// `.csv`, is refused.
pub fn save_front(model: &Model, front: &Front, path: impl AsRef<Path>) -> Result<(), FileError> {
    check_extension(path.as_ref(), &["json"])?;
    replace_file(path.as_ref(), |out| write_front(model, front, out))
}

/// Writes `front`, which must come from `model`, as the JSON that [`SavedFront`](super::SavedFront) reads.
pub fn write_front(model: &Model, front: &Front, out: &mut dyn Write) -> io::Result<()> {
    let labels = column_labels(model);
    let ends = front.segments.iter().flat_map(|segment| [&segment.from_solution, &segment.to_solution]);
    let mut keys = vec![String::new(); labels.len()];
    for (column, _) in front.outcomes.iter().map(|outcome| &outcome.solution).chain(ends).flat_map(Solution::nonzeros) {
        match keys.get_mut(column) {
            Some(key) if key.is_empty() => *key = string(&labels[column]),
            Some(_) => {}
            None => {
                return Err(io::Error::new(io::ErrorKind::InvalidInput, "the front has a column that the model lacks"));
            }
        }
    }

    let version = if model.objectives.len() > 2 { VERSION } else { FIRST_VERSION };
    let out = &mut BufWriter::with_capacity(1 << 16, out);
    writeln!(out, "{{\n  \"format\": \"{FORMAT}\",\n  \"version\": {version},")?;
    writeln!(out, "  \"status\": \"{}\",", front.status.name())?;
    writeln!(out, "  \"message\": {},", or_null(front.message.as_deref().map(string)))?;
    let (name, fingerprint) = (string(&model.name), fingerprint(model, &labels));
    let used = keys.iter().map(String::as_str).filter(|key| !key.is_empty()).collect::<Vec<_>>().join(", ");
    writeln!(out, r#"  "model": {{"name": {name}, "fingerprint": "{fingerprint}", "used_columns": [{used}]}},"#)?;
    list(out, "objectives", model.objectives.iter().zip(objective_labels(model)), |out, (objective, label)| {
        let sense = if objective.sense == Sense::Minimise { "min" } else { "max" };
        write!(out, r#""name": {}, "sense": "{sense}""#, string(&label))
    })?;
    list(out, "outcomes", &front.outcomes, |out, outcome| write_outcome(out, outcome, &keys))?;
    list(out, "segments", &front.segments, |out, segment| write_segment(out, segment, &keys))?;
    list(out, "open_regions", &front.open_regions, write_region)?;
    if version > FIRST_VERSION {
        list(out, "closed_regions", &front.closed_regions, |out, worst| write!(out, r#""worst": {}"#, Numbers(worst)))?;
    }
    writeln!(out, "  \"gap\": {},\n  \"bound\": {},", Number(front.gap), or_null(front.bound.map(Number)))?;
    writeln!(out, "  \"front_gap\": {},", or_null(front.front_gap.map(Number)))?;
    write_statistics(out, &front.statistics)?;
    writeln!(out, "  \"checksum\": \"{}\"\n}}", checksum(front, version))?;
    out.flush()
}

/// A list of objects, whose fields `fields` writes.
fn list<W: Write, T>(
    out: &mut W,
    key: &str,
    items: impl IntoIterator<Item = T>,
    mut fields: impl FnMut(&mut W, T) -> io::Result<()>,
) -> io::Result<()> {
    write!(out, "  \"{key}\": [")?;
    let mut any = false;
    for item in items {
        write!(out, "{}\n    {{", if std::mem::replace(&mut any, true) { "}," } else { "" })?;
        fields(out, item)?;
    }
    writeln!(out, "{}],", if any { "}\n  " } else { "" })
}

fn write_outcome(out: &mut impl Write, outcome: &Outcome, keys: &[String]) -> io::Result<()> {
    let Outcome { supported, proven, .. } = outcome;
    write!(out, r#""values": {}, "supported": {supported}, "proven": {proven}, "#, Numbers(&outcome.values))?;
    let weights = or_null(outcome.weight_range.map(|range| Numbers(&[range.low, range.high]).to_string()));
    write!(out, r#""weight_range": {weights}, "solution": {}"#, Named(&outcome.solution, keys))
}

fn write_segment(out: &mut impl Write, segment: &Segment, keys: &[String]) -> io::Result<()> {
    let Segment { from_open, to_open, proven, .. } = segment;
    write!(out, r#""from": {}, "to": {}, "#, Numbers(&segment.from), Numbers(&segment.to))?;
    write!(out, r#""from_open": {from_open}, "to_open": {to_open}, "proven": {proven}, "#)?;
    let (from, to) = (Named(&segment.from_solution, keys), Named(&segment.to_solution, keys));
    write!(out, r#""from_solution": {from}, "to_solution": {to}"#)
}

fn write_region(out: &mut impl Write, region: &Region) -> io::Result<()> {
    let floor = region.floor.as_ref();
    let floor =
        floor.map(|floor| format!(r#"{{"weights": {}, "level": {}}}"#, Numbers(&floor.weights), Number(floor.level)));
    write!(
        out,
        r#""best": {}, "worst": {}, "floor": {}"#,
        Numbers(&region.best),
        Numbers(&region.worst),
        or_null(floor)
    )
}

fn write_statistics(out: &mut impl Write, statistics: &Statistics) -> io::Result<()> {
    let Statistics { seconds, subproblems, cbc_subproblems, nodes, iterations, root_iterations, .. } = *statistics;
    write!(out, r#"  "statistics": {{"seconds": {}, "subproblems": {subproblems}, "#, Number(seconds))?;
    write!(out, r#""cbc_subproblems": {cbc_subproblems}, "nodes": {nodes}, "iterations": {iterations}, "#)?;
    writeln!(out, r#""root_iterations": {root_iterations}}},"#)
}
