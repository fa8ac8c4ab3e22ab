//! Reading a front from JSON.

use std::fmt;
use std::path::Path;

use foldhash::HashMap;
use serde::Deserialize;
use serde::de::{self, Deserializer, MapAccess, Visitor};

use super::compact::{Columns, Compact};
use super::digest::{checksum, fingerprint};
use super::side::Side;
use super::{COMPACT_VERSION, FIRST_VERSION, FORMAT, MANY_VERSION, VERSION};
use crate::format::draft::sense_named;
use crate::format::error::quoted;
use crate::format::{FileError, FileErrorKind, column_labels, compression, encoding, objective_labels};
use crate::front::{
    Face, Floor, Front, Limit, Outcome, Region, Scope, Segment, Solution, Statistics, Status, WeightRange,
};
use crate::model::{Column, Model, Objective};

/// How many solutions of a compact front serve as starts.
const SAMPLE: usize = 100;
const NO_SOLUTION: &str = "it needs one solution for each outcome, and two for each segment";

/// A front as read from JSON, not yet matched to a model.
#[derive(Debug)]
pub struct SavedFront {
    document: Document,
    path: Option<std::path::PathBuf>,
}

/// What every version begins with.
#[derive(Deserialize)]
struct Envelope {
    format: Option<String>,
    version: Option<u64>,
}

#[derive(Debug, Deserialize)]
struct Document {
    version: u64,
    status: String,
    message: Option<String>,
    model: SavedModel,
    objectives: Vec<SavedObjective>,
    outcomes: Vec<SavedOutcome>,
    segments: Vec<SavedSegment>,
    open_regions: Vec<SavedRegion>,
    #[serde(default)]
    closed_regions: Vec<ClosedRegion>,
    #[serde(default)]
    faces: Vec<SavedFace>,
    #[serde(default)]
    floors: Vec<SavedFloor>,
    #[serde(default)]
    lazy_rows: bool,
    #[serde(default)]
    limits: Vec<SavedLimit>,
    compact: Option<Compact>,
    gap: f64,
    bound: Option<Side>,
    front_gap: Option<f64>,
    #[serde(with = "SavedStatistics")]
    statistics: Statistics,
    checksum: Option<String>,
}

impl Document {
    fn compact(&self) -> Option<&Compact> {
        self.compact.as_ref().filter(|_| self.version >= COMPACT_VERSION)
    }

    /// The outcomes' solutions, and then those of the segments' ends.
    fn listed_solutions(&self) -> impl Iterator<Item = &Option<SavedSolution>> {
        let ends = self.segments.iter().flat_map(|segment| [&segment.from_solution, &segment.to_solution]);
        self.outcomes.iter().map(|outcome| &outcome.solution).chain(ends)
    }
}

#[derive(Debug, Deserialize)]
struct SavedModel {
    name: String,
    fingerprint: String,
    #[serde(default)]
    used_columns: Vec<Box<str>>,
}

#[derive(Debug, Deserialize)]
struct SavedObjective {
    name: String,
    sense: String,
}

#[derive(Debug, Deserialize)]
struct SavedOutcome {
    values: Vec<f64>,
    supported: bool,
    proven: bool,
    weight_range: Option<[f64; 2]>,
    solution: Option<SavedSolution>,
}

#[derive(Debug, Deserialize)]
struct SavedSegment {
    from: Vec<f64>,
    to: Vec<f64>,
    from_open: bool,
    to_open: bool,
    proven: bool,
    from_solution: Option<SavedSolution>,
    to_solution: Option<SavedSolution>,
}

#[derive(Debug, Deserialize)]
struct SavedLimit {
    objective: usize,
    worst: f64,
    share: Option<f64>,
    #[serde(default)]
    unproven: bool,
}

#[derive(Debug, Deserialize)]
struct SavedFace {
    vertices: Vec<usize>,
}

#[derive(Debug, Deserialize)]
struct SavedRegion {
    best: Vec<Side>,
    worst: Vec<Side>,
    floor: Option<SavedFloor>,
}

#[derive(Debug, Deserialize)]
struct ClosedRegion {
    worst: Vec<Side>,
}

#[derive(Debug, Deserialize)]
struct SavedFloor {
    weights: Vec<f64>,
    level: Side,
}

#[derive(Deserialize)]
#[serde(remote = "Statistics")]
struct SavedStatistics {
    seconds: f64,
    subproblems: u64,
    cbc_subproblems: u64,
    nodes: u64,
    iterations: u64,
    root_iterations: u64,
}

/// Labels and values in the order written, with any repeats, which a map would hide.
#[derive(Debug, Default)]
pub struct SavedSolution(pub Vec<(Box<str>, f64)>);

impl<'de> Visitor<'de> for SavedSolution {
    type Value = Self;

    fn expecting(&self, out: &mut fmt::Formatter) -> fmt::Result {
        out.write_str("an object from column names to values")
    }

    fn visit_map<A: MapAccess<'de>>(mut self, mut map: A) -> Result<Self, A::Error> {
        while let Some(entry) = map.next_entry()? {
            self.0.push(entry);
        }
        Ok(self)
    }
}

impl<'de> Deserialize<'de> for SavedSolution {
    fn deserialize<D: Deserializer<'de>>(deserializer: D) -> Result<Self, D::Error> {
        deserializer.deserialize_map(Self::default())
    }
}

fn damaged(cause: impl fmt::Display) -> FileError {
    FileError::content(format!("the saved front is damaged: {cause}"))
}

fn from_json<T: de::DeserializeOwned>(text: &str) -> Result<T, FileError> {
    serde_json::from_str(text).map_err(|error| FileError { line: Some(error.line()), ..damaged(&error) })
}

impl SavedFront {
    /// Reads a file that [`save_front`](super::save_front) or the program wrote.
    pub fn read(path: impl AsRef<Path>) -> Result<Self, FileError> {
        let path = path.as_ref();
        let saved = Self::parse(&compression::read_file(path)?).map_err(|error| error.in_file(path))?;
        Ok(Self { path: Some(path.into()), ..saved })
    }

    /// As [`SavedFront::read`], from a file's content.
    pub fn parse(bytes: &[u8]) -> Result<Self, FileError> {
        let foreign = || FileError::content("this is not a saved front, which is the JSON that a solve writes");
        let bytes = compression::unpack(bytes)?;
        let (text, _) = encoding::decode(&bytes)?;
        if !text.trim_start().starts_with('{') {
            return Err(foreign());
        }
        let envelope: Envelope = from_json(&text)?;
        match envelope.version {
            _ if envelope.format.as_deref() != Some(FORMAT) => Err(foreign()),
            Some(FIRST_VERSION..=VERSION) => Ok(Self { document: from_json(&text)?, path: None }),
            Some(newer) if newer > VERSION => Err(FileError::content(format!(
                "the saved front has version {newer}, from a newer Counterpoint; this one reads up to version {VERSION}"
            ))),
            _ => Err(damaged("it has no version")),
        }
    }

    /// The front, if it was saved from this same model and is undamaged. Such a front is safe to resume.
    pub fn into_front(self, model: &Model) -> Result<Front, FileError> {
        if fingerprint(model, &column_labels(model)) != self.document.model.fingerprint {
            return Err(self.mismatch("its numbers, objectives, senses or column names differ"));
        }
        let front = self.matched_by_name(model)?;
        if self.document.checksum
            != Some(checksum(&front, self.document.version, self.document.compact().map(Compact::digest)))
        {
            return Err(self.located(damaged("its checksum does not match its content")));
        }
        Ok(front)
    }

    /// Whether the objectives have the names and senses of those of `model`.
    #[doc(hidden)]
    pub fn has_objectives_of(&self, model: &Model) -> bool {
        let saved = self.document.objectives.iter().map(|saved| (saved.name.as_str(), sense_named(&saved.sense)));
        let labels = objective_labels(model);
        saved.eq(labels.iter().zip(&model.objectives).map(|(label, objective)| (&**label, Some(objective.sense))))
    }

    /// The front, with solutions matched to the columns of `model` by name, and nothing else trusted or verified.
    #[doc(hidden)]
    pub fn into_unverified(self, model: &Model) -> Result<Front, FileError> {
        self.matched_by_name(model)
    }

    /// The front, unverified, with a model to show it by: only the names and senses are real, and it has no rows.
    #[doc(hidden)]
    pub fn into_outline(self) -> Result<(Model, Front), FileError> {
        let Document { model, objectives, .. } = &self.document;
        let entries = self.document.listed_solutions().flatten().flat_map(|solution| &solution.0);
        let labels = model.used_columns.iter().chain(entries.map(|entry| &entry.0));
        let mut seen = foldhash::HashSet::default();
        let (lower, upper) = (f64::NEG_INFINITY, f64::INFINITY);
        let columns: Vec<_> = (labels.filter(|&label| seen.insert(label)))
            .map(|label| Column::new(label.to_string(), lower, upper, false))
            .collect();
        let mut outline = Model { name: model.name.clone(), columns, ..Model::default() };
        if !(1..=Model::MOST_OBJECTIVES).contains(&objectives.len()) {
            return Err(
                self.located(damaged(format_args!("it must have from 1 to {} objectives", Model::MOST_OBJECTIVES)))
            );
        }
        for SavedObjective { name, sense } in objectives {
            let sense = sense_named(sense).ok_or_else(|| self.located(damaged("a sense must be min or max")))?;
            let costs = vec![0.0; outline.columns.len()];
            outline.objectives.push(Objective { name: name.clone(), sense, constant: 0.0, costs });
        }
        self.matched_by_name(&outline).map(|front| (outline, front))
    }

    /// Visits the solutions, each with its place in the front. Of a compact front, it visits only a sample.
    pub(in crate::format) fn visit_solutions(
        self,
        mut visit: impl FnMut(String, &SavedSolution),
    ) -> Result<(), FileError> {
        let outcomes = (1..=self.document.outcomes.len()).map(|number| format!(", outcome {number}"));
        let ends = (1..=self.document.segments.len())
            .flat_map(|number| ["from", "to"].map(|end| format!(", segment {number} ({end})")));
        let places = Vec::from_iter(outcomes.chain(ends));
        if self.document.compact().is_none() {
            for (place, solution) in places.into_iter().zip(self.document.listed_solutions()) {
                visit(place, solution.as_ref().ok_or_else(|| damaged(NO_SOLUTION))?);
            }
            return Ok(());
        }
        let (outline, front) = self.into_outline()?;
        let step = places.len().div_ceil(SAMPLE).max(1);
        for (place, solution) in places.into_iter().zip(front.solutions()).step_by(step) {
            let entries = solution.nonzeros().map(|(column, value)| (outline.columns[column].name[..].into(), value));
            visit(place, &SavedSolution(entries.collect()));
        }
        Ok(())
    }

    fn located(&self, error: FileError) -> FileError {
        FileError { path: self.path.clone(), ..error }
    }

    fn mismatch(&self, cause: impl fmt::Display) -> FileError {
        self.located(FileError::new(
            FileErrorKind::Mismatch,
            format!("the saved front belongs to another model: {cause}"),
        ))
    }

    fn scope(&self, model: &Model) -> Result<Scope, FileError> {
        let limit =
            |&SavedLimit { objective, worst, share, unproven }: &SavedLimit| match objective < model.objectives.len() {
                true => Ok(Limit { unproven, ..Limit::new(model, objective, worst, share) }),
                false => Err(self.located(damaged("a limit must be on one of its objectives, counted from 0"))),
            };
        let limits = self.document.limits.iter().map(limit).collect::<Result<_, _>>()?;
        Ok(Scope { has_lazy_rows: self.document.lazy_rows, limits })
    }

    fn matched_by_name(&self, model: &Model) -> Result<Front, FileError> {
        let (document, count) = (&self.document, model.objectives.len());
        if document.objectives.len() != count {
            return Err(self.mismatch(format_args!("it has {} objective(s), not {count}", document.objectives.len())));
        }
        let labels = column_labels(model);
        let matcher = Matcher { saved: self, count, columns: labels.iter().map(AsRef::as_ref).zip(0..).collect() };
        let unknown_status = || self.located(damaged(format_args!("{} is no status", quoted(&document.status))));
        let status = Status::from_name(&document.status).ok_or_else(unknown_status)?;
        // The checksum of the first version does not cover them.
        let closed = document.closed_regions.iter().filter(|_| document.version > FIRST_VERSION);
        let faces = document.faces.iter().filter(|_| document.version > MANY_VERSION);
        let floors = document.floors.iter().filter(|_| document.version > MANY_VERSION);
        let solutions = matcher.solutions()?;
        let (of_outcomes, of_ends) = solutions.split_at(document.outcomes.len());
        let (outcomes, segments) =
            (document.outcomes.iter().zip(of_outcomes), document.segments.iter().zip(of_ends.as_chunks().0));
        Ok(Front {
            status,
            message: document.message.clone(),
            outcomes: outcomes.map(|(saved, solution)| matcher.outcome(saved, solution)).collect::<Result<_, _>>()?,
            segments: segments.map(|(saved, ends)| matcher.segment(saved, ends)).collect::<Result<_, _>>()?,
            open_regions: document.open_regions.iter().map(|saved| matcher.region(saved)).collect::<Result<_, _>>()?,
            closed_regions: closed.map(|saved| matcher.corner(&saved.worst)).collect::<Result<_, _>>()?,
            faces: faces.map(|saved| matcher.face(saved)).collect::<Result<_, _>>()?,
            floors: floors.map(|saved| matcher.floor(saved)).collect::<Result<_, _>>()?,
            gap: document.gap,
            // The first release did not write it.
            front_gap: document.front_gap.or((status == Status::Complete).then_some(0.0)),
            bound: document.bound.map(|bound| bound.0),
            statistics: document.statistics,
            scope: if document.version > COMPACT_VERSION { self.scope(model)? } else { Scope::default() },
            ..Front::default()
        })
    }
}

/// Turns the parts of a saved front into those of a model with `count` objectives and these columns.
struct Matcher<'a> {
    saved: &'a SavedFront,
    count: usize,
    columns: HashMap<&'a str, usize>,
}

impl Matcher<'_> {
    fn point(&self, values: &[f64]) -> Result<Vec<f64>, FileError> {
        if values.len() == self.count {
            return Ok(values.to_vec());
        }
        Err(self.saved.located(damaged(format_args!(
            "a point has {} values, for {} objective(s)",
            values.len(),
            self.count
        ))))
    }

    fn column(&self, label: &str) -> Result<usize, FileError> {
        let missing = || self.saved.mismatch(format_args!("this one has no column {}", quoted(label)));
        self.columns.get(label).copied().ok_or_else(missing)
    }

    /// In the order of [`Document::listed_solutions`].
    fn solutions(&self) -> Result<Vec<Solution>, FileError> {
        let (document, damaged) = (&self.saved.document, |cause| self.saved.located(damaged(cause)));
        let Some(compact) = document.compact() else {
            let solution = |saved: &Option<_>| self.solution(saved.as_ref().ok_or_else(|| damaged(NO_SOLUTION))?);
            return document.listed_solutions().map(solution).collect();
        };
        let places =
            document.model.used_columns.iter().map(|label| self.column(label)).collect::<Result<Vec<_>, _>>()?;
        let solutions = compact.solutions(Columns { places: &places, width: self.columns.len() }).map_err(damaged)?;
        (solutions.len() == document.listed_solutions().count())
            .then_some(solutions)
            .ok_or_else(|| damaged(NO_SOLUTION))
    }

    fn solution(&self, saved: &SavedSolution) -> Result<Solution, FileError> {
        let entry = |(label, value): &(Box<str>, f64)| self.column(label).map(|column| (column, *value));
        let mut entries = saved.0.iter().map(entry).collect::<Result<Vec<_>, _>>()?;
        entries.sort_unstable_by_key(|entry| entry.0);
        if entries.windows(2).any(|pair| pair[0].0 == pair[1].0) {
            return Err(self.saved.located(damaged("a solution lists a column twice")));
        }
        Ok(Solution::from_nonzeros(entries))
    }

    fn outcome(&self, saved: &SavedOutcome, solution: &Solution) -> Result<Outcome, FileError> {
        Ok(Outcome {
            values: self.point(&saved.values)?,
            solution: solution.clone(),
            supported: saved.supported,
            proven: saved.proven,
            weight_range: saved.weight_range.map(|[low, high]| WeightRange { low, high }),
        })
    }

    fn segment(&self, saved: &SavedSegment, [from, to]: &[Solution; 2]) -> Result<Segment, FileError> {
        if self.count != 2 {
            return Err(self.saved.located(damaged("a segment needs two objectives")));
        }
        Ok(Segment {
            from: self.point(&saved.from)?,
            to: self.point(&saved.to)?,
            from_open: saved.from_open,
            to_open: saved.to_open,
            from_solution: from.clone(),
            to_solution: to.clone(),
            proven: saved.proven,
        })
    }

    fn face(&self, SavedFace { vertices }: &SavedFace) -> Result<Face, FileError> {
        let are_outcomes =
            vertices.is_sorted_by(|a, b| a < b) && vertices.last() < Some(&self.saved.document.outcomes.len());
        if self.count < 3 {
            return Err(self.saved.located(damaged("a face needs three objectives or more")));
        } else if vertices.len() < 2 || !are_outcomes {
            return Err(self
                .saved
                .located(damaged("a face must list two or more outcomes, in order and counted from 0")));
        }
        Ok(Face { vertices: vertices.clone() })
    }

    fn floor(&self, saved: &SavedFloor) -> Result<Floor, FileError> {
        Ok(Floor { weights: self.point(&saved.weights)?, level: saved.level.0 })
    }

    fn corner(&self, sides: &[Side]) -> Result<Vec<f64>, FileError> {
        self.point(&sides.iter().map(|side| side.0).collect::<Vec<_>>())
    }

    fn region(&self, saved: &SavedRegion) -> Result<Region, FileError> {
        Ok(Region {
            best: self.corner(&saved.best)?,
            worst: self.corner(&saved.worst)?,
            floor: saved.floor.as_ref().map(|floor| self.floor(floor)).transpose()?,
        })
    }
}
