//! The hashes that tie a saved front to its model and show damage. They are part of the format: what goes into them
//! may change only with the version.

use std::borrow::Cow;
use std::hash::Hasher;

use twox_hash::XxHash64;

use super::{COMPACT_VERSION, FIRST_VERSION, MANY_VERSION};
use crate::front::{Front, Solution};
use crate::model::{Model, effective_bound};

#[derive(Default)]
pub(super) struct Digest(XxHash64);

impl Digest {
    pub fn count(&mut self, count: usize) {
        self.0.write(&(count as u64).to_le_bytes());
    }

    fn text(&mut self, text: &str) {
        self.count(text.len());
        self.0.write(text.as_bytes());
    }

    /// Adding zero drops the sign of a zero, as writing it does.
    pub fn numbers(&mut self, numbers: &[f64]) {
        self.count(numbers.len());
        numbers.iter().for_each(|number| self.0.write(&(number + 0.0).to_le_bytes()));
    }

    pub fn sparse(&mut self, entries: impl ExactSizeIterator<Item = (usize, f64)>) {
        self.count(entries.len());
        // The hash is much faster on long runs of bytes.
        let (mut bytes, mut used) = ([0; 512], 0);
        entries.for_each(|(index, value)| {
            bytes[used..used + 8].copy_from_slice(&(index as u64).to_le_bytes());
            bytes[used + 8..used + 16].copy_from_slice(&value.to_le_bytes());
            used += 16;
            if used == bytes.len() {
                self.0.write(&bytes[..std::mem::take(&mut used)]);
            }
        });
        self.0.write(&bytes[..used]);
    }

    fn point(&mut self, values: &[f64], solution: Option<&Solution>, flags: [bool; 2]) {
        self.numbers(values);
        solution.into_iter().for_each(|solution| self.sparse(solution.nonzeros()));
        self.0.write(&flags.map(u8::from));
    }

    fn hexadecimal(&self) -> String {
        format!("{:016x}", self.0.finish())
    }
}

/// Covers all that gives a front its meaning: the model's numbers, and the labels that solutions go by.
pub(super) fn fingerprint(model: &Model, labels: &[Cow<str>]) -> String {
    let (mut digest, mut entries) = (Digest::default(), Vec::new());
    [model.columns.len(), model.rows.len(), model.objectives.len()].into_iter().for_each(|count| digest.count(count));
    for (column, label) in model.columns.iter().zip(labels) {
        digest.text(label);
        digest.numbers(&[effective_bound(column.lower), effective_bound(column.upper), f64::from(column.integer)]);
        entries.extend(column.entries.iter().filter(|entry| entry.1 != 0.0));
        entries.sort_unstable_by_key(|entry: &(usize, f64)| entry.0);
        digest.sparse(entries.drain(..));
    }
    model.rows.iter().for_each(|row| digest.numbers(&[effective_bound(row.lower), effective_bound(row.upper)]));
    for objective in &model.objectives {
        digest.numbers(&[objective.sense.sign(), objective.constant]);
        digest.numbers(&objective.costs);
    }
    // A linear model keeps the fingerprint that the first release gave it.
    if !model.is_linear() {
        model.columns.iter().for_each(|column| digest.count(column.semi_continuous.into()));
        for row in &model.rows {
            digest.sparse(row.indicator.iter().map(|indicator| (indicator.column, indicator.value.into())));
        }
        for set in &model.sets {
            digest.count(set.kind.width());
            digest.sparse(set.members.iter().map(|member| (member.0, 1.0)));
        }
    }
    digest.hexadecimal()
}

/// Covers all that a resumed run trusts. It hashes values and not text, so the JSON may be reformatted.
/// `compact` has what is stored of compact solutions. Their values are left out, since rounding may differ between releases.
pub(super) fn checksum(front: &Front, version: u64, compact: Option<Digest>) -> String {
    let are_listed = compact.is_none();
    let (mut digest, listed) = (compact.unwrap_or_default(), |solution| are_listed.then_some(solution));
    digest.text(front.status.name());
    digest.numbers(&[front.gap]);
    digest.numbers(front.bound.as_slice());
    [front.outcomes.len(), front.segments.len(), front.open_regions.len()].into_iter().for_each(|n| digest.count(n));
    for outcome in &front.outcomes {
        digest.point(&outcome.values, listed(&outcome.solution), [outcome.supported, outcome.proven]);
    }
    for segment in &front.segments {
        digest.point(&segment.from, listed(&segment.from_solution), [segment.from_open, segment.proven]);
        digest.point(&segment.to, listed(&segment.to_solution), [segment.to_open, segment.proven]);
    }
    for region in &front.open_regions {
        digest.numbers(&region.best);
        digest.numbers(&region.worst);
        digest.numbers(region.floor.as_ref().map_or(&[], |floor| &floor.weights));
        digest.numbers(region.floor.as_ref().map(|floor| floor.level).as_slice());
    }
    if version > FIRST_VERSION {
        digest.numbers(front.front_gap.as_slice());
        digest.count(front.closed_regions.len());
        front.closed_regions.iter().for_each(|worst| digest.numbers(worst));
    }
    if version > MANY_VERSION {
        [front.faces.len(), front.floors.len()].into_iter().for_each(|count| digest.count(count));
        for face in &front.faces {
            digest.count(face.vertices.len());
            face.vertices.iter().for_each(|&vertex| digest.count(vertex));
        }
        for floor in &front.floors {
            digest.numbers(&floor.weights);
            digest.numbers(&[floor.level]);
        }
    }
    if version > COMPACT_VERSION {
        [front.scope.has_lazy_rows.into(), front.limits().len()].into_iter().for_each(|count| digest.count(count));
        for limit in front.limits() {
            digest.count(limit.objective);
            digest.numbers(&[limit.worst]);
            digest.numbers(limit.share.as_slice());
            if limit.unproven {
                digest.count(1);
            }
        }
    }
    digest.hexadecimal()
}
