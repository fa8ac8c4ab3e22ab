//! Writing a front as JSON, one outcome a line.

use std::borrow::Cow;
use std::fmt::{self, Display};
use std::io::{self, BufWriter, Write};
use std::path::Path;

use super::compact::Compact;
use super::digest::{checksum, fingerprint};
use super::{COMPACT_VERSION, FACES_VERSION, FIRST_VERSION, FORMAT, MANY_VERSION, VERSION};
use crate::engine::Vertex;
use crate::format::{FileError, Shortest, check_extension, column_labels, objective_labels, replace_file};
use crate::front::{Floor, Front, Limit, Outcome, Region, Segment, Solution, Statistics};
use crate::model::{Model, Sense};

/// As [`Side`](super::side::Side), in the shortest digits.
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

/// Turns solutions into JSON. It keeps the last, since a segment often starts where the one before has ended.
struct Solutions<'a> {
    /// `, "label": ` for each column that is used.
    keys: Vec<String>,
    /// If not, each is null.
    are_listed: bool,
    last: Option<&'a Solution>,
    text: Vec<u8>,
}

impl<'a> Solutions<'a> {
    fn write(&mut self, out: &mut impl Write, solution: &'a Solution) -> io::Result<()> {
        if !self.are_listed {
            return out.write_all(b"null");
        } else if self.last.replace(solution) != Some(solution) {
            self.text.clear();
            solution.nonzeros().for_each(|(column, value)| {
                self.text.extend_from_slice(self.keys[column].as_bytes());
                match value.is_finite() {
                    true => Shortest(value).append_to(&mut self.text),
                    false => self.text.extend(Number(value).to_string().bytes()),
                }
            });
        }
        let entries = self.text.strip_prefix(b", ").unwrap_or_default();
        [b"{", entries, b"}"].into_iter().try_for_each(|part| out.write_all(part))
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
    let mut is_used = vec![false; labels.len()];
    for solution in front.solutions() {
        let fits = match Vertex::of(solution) {
            Some(vertex) => vertex.store.vertices.postsolve.width <= labels.len(),
            None => solution.nonzeros().all(|(column, _)| is_used.get_mut(column).map(|own| *own = true).is_some()),
        };
        if !fits {
            return Err(io::Error::new(io::ErrorKind::InvalidInput, "the front has a column that the model lacks"));
        }
    }
    let compact = Compact::of(front.solutions(), labels.len());
    let key = |(label, is_used): (&Cow<str>, bool)| match is_used || compact.is_some() {
        true => [", ", &string(label), ": "].concat(),
        false => String::new(),
    };
    let keys = Vec::from_iter(labels.iter().zip(is_used).map(key));

    let version = match model.objectives.len() {
        _ if !front.scope.is_whole_model() => VERSION,
        _ if compact.is_some() => COMPACT_VERSION,
        ..=2 => FIRST_VERSION,
        _ if front.faces.is_empty() => MANY_VERSION,
        _ => FACES_VERSION,
    };
    let out = &mut BufWriter::with_capacity(1 << 16, out);
    writeln!(out, "{{\n  \"format\": \"{FORMAT}\",\n  \"version\": {version},")?;
    writeln!(out, "  \"status\": \"{}\",", front.status.name())?;
    writeln!(out, "  \"message\": {},", or_null(front.message.as_deref().map(string)))?;
    let (name, fingerprint) = (string(&model.name), fingerprint(model, &labels));
    let used = keys.iter().filter_map(|key| key.strip_prefix(", ")?.strip_suffix(": ")).collect::<Vec<_>>().join(", ");
    writeln!(out, r#"  "model": {{"name": {name}, "fingerprint": "{fingerprint}", "used_columns": [{used}]}},"#)?;
    list(out, "objectives", model.objectives.iter().zip(objective_labels(model)), |out, (objective, label)| {
        let sense = if objective.sense == Sense::Minimise { "min" } else { "max" };
        write!(out, r#""name": {}, "sense": "{sense}""#, string(&label))
    })?;
    if version > COMPACT_VERSION {
        writeln!(out, "  \"lazy_rows\": {},", front.scope.has_lazy_rows)?;
        list(out, "limits", front.limits(), |out, Limit { objective, worst, share, unproven, .. }| {
            let (worst, share) = (Number(*worst), or_null(share.map(Number)));
            write!(out, r#""objective": {objective}, "worst": {worst}, "share": {share}"#)?;
            if *unproven { write!(out, r#", "unproven": true"#) } else { Ok(()) }
        })?;
    }
    let solutions = &mut Solutions { keys, are_listed: compact.is_none(), last: None, text: Vec::new() };
    list(out, "outcomes", &front.outcomes, |out, outcome| write_outcome(out, outcome, solutions))?;
    list(out, "segments", &front.segments, |out, segment| write_segment(out, segment, solutions))?;
    list(out, "open_regions", &front.open_regions, write_region)?;
    if version > FIRST_VERSION {
        list(out, "closed_regions", &front.closed_regions, |out, worst| write!(out, r#""worst": {}"#, Numbers(worst)))?;
    }
    if version > MANY_VERSION {
        list(out, "faces", &front.faces, |out, face| write!(out, r#""vertices": {:?}"#, face.vertices))?;
        list(out, "floors", &front.floors, |out, floor| out.write_all(floor_fields(floor).as_bytes()))?;
    }
    if let Some(compact) = &compact {
        write!(out, "  \"compact\": ")?;
        serde_json::to_writer(&mut *out, compact)?;
        writeln!(out, ",")?;
    }
    writeln!(out, "  \"gap\": {},\n  \"bound\": {},", Number(front.gap), or_null(front.bound.map(Number)))?;
    writeln!(out, "  \"front_gap\": {},", or_null(front.front_gap.map(Number)))?;
    write_statistics(out, &front.statistics)?;
    writeln!(out, "  \"checksum\": \"{}\"\n}}", checksum(front, version, compact.as_ref().map(Compact::digest)))?;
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

fn write_outcome<'a>(out: &mut impl Write, outcome: &'a Outcome, solutions: &mut Solutions<'a>) -> io::Result<()> {
    let Outcome { supported, proven, .. } = outcome;
    write!(out, r#""values": {}, "supported": {supported}, "proven": {proven}, "#, Numbers(&outcome.values))?;
    let weights = or_null(outcome.weight_range.map(|range| Numbers(&[range.low, range.high]).to_string()));
    write!(out, r#""weight_range": {weights}, "solution": "#)?;
    solutions.write(out, &outcome.solution)
}

fn write_segment<'a>(out: &mut impl Write, segment: &'a Segment, solutions: &mut Solutions<'a>) -> io::Result<()> {
    let Segment { from_open, to_open, proven, .. } = segment;
    write!(out, r#""from": {}, "to": {}, "#, Numbers(&segment.from), Numbers(&segment.to))?;
    write!(out, r#""from_open": {from_open}, "to_open": {to_open}, "proven": {proven}, "#)?;
    write!(out, r#""from_solution": "#)?;
    solutions.write(out, &segment.from_solution)?;
    write!(out, r#", "to_solution": "#)?;
    solutions.write(out, &segment.to_solution)
}

fn floor_fields(floor: &Floor) -> String {
    format!(r#""weights": {}, "level": {}"#, Numbers(&floor.weights), Number(floor.level))
}

fn write_region(out: &mut impl Write, region: &Region) -> io::Result<()> {
    let floor = region.floor.as_ref().map(|floor| format!("{{{}}}", floor_fields(floor)));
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
