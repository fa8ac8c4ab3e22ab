//! Which values of variables a page has room for.
//!
//! If not all fit, every plan keeps the *key* variables: the smallest groups, which as a rule are sizes and investments
//! and not time steps. It also keeps the totals of the other series, as far as they fit. The room that is left goes to plans
//! spread over the front, which keep all their variables.

use std::fmt::Write as _;

use foldhash::HashMap;

use super::json::text_bytes;
use super::places::Place;
use super::spread::spread;
use crate::format::{Shortest, column_labels};
use crate::present::groups::Grouping;
use crate::present::view::{Axis, Scenario};

/// The key variables get at most one part in this many of the room.
const KEY_PART: usize = 2;
/// And the totals of the other series one part in this many.
const SUMS_PART: usize = 4;
/// The most that a series takes in a place: its total, and its sum of absolute values.
const SUM_BYTES: usize = 50;
/// A key group has at most this many variables, or one in this many of all. A larger one is taken for time steps.
const KEY_GROUP: usize = 25;
/// What the page says of a variable or a series beside its name: a number and punctuation.
const BYTES_BESIDE_NAME: usize = 10;

/// The columns that some plan uses. Those of one name in several scenarios are one variable.
pub struct Variables {
    pub names: Vec<String>,
    pub grouping: Grouping,
    /// The key variables, and then the others if any plan has them.
    pub order: Vec<usize>,
    pub keys: usize,
    /// The series whose totals every place keeps, though not their variables.
    pub summed: Vec<usize>,
    /// For each place, whether it keeps all its variables.
    pub is_whole: Vec<bool>,
    /// For each scenario and each column that it uses, the variable.
    of_column: Vec<Vec<usize>>,
    /// The inverse of `order`.
    positions: Vec<usize>,
}

/// The most that a nonzero takes in [`Variables::entries`], among this many columns. Printing it would take too long.
fn entry_bytes(value: f64, columns: usize) -> usize {
    let digits = match value.abs() {
        size @ ..1e9 if size.fract() == 0.0 => (size as u32).max(1).ilog10() as usize + 1,
        1.0..1e15 => 18,
        _ => 23,
    };
    digits + usize::from(value < 0.0) + columns.max(1).ilog10() as usize + 3
}

impl Variables {
    /// Their names and values take at most `room` bytes.
    pub fn new(scenarios: &[Scenario], places: &[Place], axes: &[Axis], room: usize) -> Self {
        let (mut variables, value_bytes) = Self::all(scenarios, places);
        let group_bytes = variables.group_bytes(&value_bytes);
        if group_bytes.iter().sum::<usize>() <= room {
            return variables;
        }
        let (is_key, key_bytes) = variables.key_groups(&group_bytes, room / KEY_PART);
        let (keys, others): (Vec<_>, Vec<_>) =
            variables.order.iter().partition(|&&variable| is_key[variables.grouping.group_of(variable)]);
        let name_bytes = variables.group_bytes(&vec![0; value_bytes.len()]);
        let other_names: usize = name_bytes.iter().zip(&is_key).filter(|group| !group.1).map(|group| group.0).sum();
        (variables.keys, variables.order) = (keys.len(), [keys, others].concat());
        variables.order.iter().enumerate().for_each(|(position, &variable)| variables.positions[variable] = position);
        let series_bytes = SUM_BYTES * places.iter().filter(|place| !place.shares_solution).count().max(1);
        variables.summed = variables.series_to_sum(&is_key, room / SUMS_PART / series_bytes);
        let sum_bytes = variables.summed.len() * series_bytes;
        variables.choose_whole_plans(places, axes, room.saturating_sub(key_bytes + sum_bytes + other_names));
        if !variables.is_whole.contains(&true) {
            variables.order.truncate(variables.keys);
            variables.summed.clear();
        }
        variables
    }

    /// With nothing left out, and the bytes of each variable's values.
    fn all(scenarios: &[Scenario], places: &[Place]) -> (Self, Vec<usize>) {
        let columns = scenarios.iter().map(|scenario| scenario.model.columns.len()).sum();
        let mut by_column = Vec::from_iter(scenarios.iter().map(|scenario| vec![0; scenario.model.columns.len()]));
        for place in places.iter().filter(|place| !place.shares_solution) {
            let bytes = &mut by_column[usize::from(place.scenario)];
            place.end.solution.nonzeros().for_each(|(column, value)| bytes[column] += entry_bytes(value, columns));
        }
        let (mut names, mut value_bytes, mut known) = (Vec::new(), Vec::new(), HashMap::default());
        for (scenario, columns) in scenarios.iter().zip(&mut by_column) {
            for (label, column) in column_labels(scenario.model).into_iter().zip(columns).filter(|item| *item.1 > 0) {
                let variable = *known.entry(label.clone()).or_insert_with(|| {
                    names.push(label.into_owned());
                    value_bytes.push(0);
                    names.len() - 1
                });
                value_bytes[variable] += std::mem::replace(column, variable);
            }
        }
        let (grouping, keys, is_whole) = (Grouping::new(&names), names.len(), vec![true; places.len()]);
        let (order, positions) = (Vec::from_iter(0..keys), Vec::from_iter(0..keys));
        (
            Self { names, grouping, order, keys, summed: Vec::new(), is_whole, of_column: by_column, positions },
            value_bytes,
        )
    }

    /// With the names of each group, its series and its variables.
    fn group_bytes(&self, value_bytes: &[usize]) -> Vec<usize> {
        let named = |name: &String| text_bytes(name) + BYTES_BESIDE_NAME;
        let mut bytes = Vec::from_iter(self.grouping.groups.iter().map(named));
        self.grouping.series.iter().for_each(|(name, group)| bytes[*group] += named(name));
        for (variable, name) in self.names.iter().enumerate() {
            bytes[self.grouping.group_of(variable)] += named(name) + value_bytes[variable];
        }
        bytes
    }

    /// Marks the smallest groups, as far as they fit in `room`, and gives their bytes.
    fn key_groups(&self, group_bytes: &[usize], room: usize) -> (Vec<bool>, usize) {
        let mut sizes = Vec::from_iter((0..group_bytes.len()).map(|group| (0, group)));
        (0..self.names.len()).for_each(|variable| sizes[self.grouping.group_of(variable)].0 += 1);
        sizes.sort_unstable();
        let (mut is_key, mut used) = (vec![false; sizes.len()], 0);
        for (size, group) in sizes {
            if size > KEY_GROUP.max(self.names.len() / KEY_GROUP) || used + group_bytes[group] > room {
                break;
            }
            (is_key[group], used) = (true, used + group_bytes[group]);
        }
        (is_key, used)
    }

    /// At most `most`, in whole groups that are not key, from the one with the fewest series.
    fn series_to_sum(&self, is_key: &[bool], most: usize) -> Vec<usize> {
        let mut by_group = vec![Vec::new(); is_key.len()];
        for (series, &(_, group)) in self.grouping.series.iter().enumerate().filter(|item| !is_key[item.1.1]) {
            by_group[group].push(series);
        }
        by_group.sort_by_key(Vec::len);
        let mut count = 0;
        let fits = |group: &Vec<usize>| {
            count += group.len();
            count <= most
        };
        by_group.into_iter().take_while(fits).flatten().collect()
    }

    fn choose_whole_plans(&mut self, places: &[Place], axes: &[Axis], mut room: usize) {
        let own = Vec::from_iter((0..places.len()).filter(|&at| !places[at].shares_solution));
        let spread = spread(own.len(), own.len(), axes, |at, k| places[own[at]].end.values[k]);
        let knees = (0..places.len()).filter(|&at| places[at].is_knee);
        self.is_whole.fill(false);
        for at in knees.chain(spread.into_iter().map(|at| own[at])) {
            let others = self.nonzeros(&places[at]).filter(|entry| entry.0 >= self.keys && !self.is_whole[at]);
            let bytes = others.map(|(_, value)| entry_bytes(value, self.names.len())).sum();
            let Some(left) = room.checked_sub(bytes) else { break };
            (self.is_whole[at], room) = (true, left);
        }
    }

    /// By position in `order`.
    fn nonzeros<'a>(&'a self, place: &'a Place) -> impl Iterator<Item = (usize, f64)> + 'a {
        let of_column = &self.of_column[usize::from(place.scenario)];
        place.end.solution.nonzeros().map(|(column, value)| (self.positions[of_column[column]], value))
    }

    /// A JSON list that has, for each nonzero that the page keeps, the step from the last one's position and the value. If any
    /// series is `summed`, a second list follows, with the total and the sum of absolute values of each.
    pub fn entries(&self, place: &Place, is_whole: bool) -> String {
        let mut kept = Vec::from_iter(self.nonzeros(place));
        let sums = if self.summed.is_empty() { String::new() } else { format!(",[{}]", self.sums(&kept)) };
        kept.retain(|entry| is_whole || entry.0 < self.keys);
        kept.sort_unstable_by_key(|entry| entry.0);
        let (mut text, mut last) = (String::new(), 0);
        for (position, value) in kept {
            let _ = write!(text, "{},{},", position - std::mem::replace(&mut last, position), Shortest(value));
        }
        format!("[{}]{sums}", text.trim_end_matches(','))
    }

    fn sums(&self, nonzeros: &[(usize, f64)]) -> String {
        let mut sums = vec![[0.0; 2]; self.grouping.series.len()];
        for &(position, value) in nonzeros {
            let [total, size] = &mut sums[self.grouping.series_of[self.order[position]]];
            (*total, *size) = (*total + value, *size + value.abs());
        }
        let numbers = self.summed.iter().flat_map(|&series| sums[series]);
        Vec::from_iter(numbers.map(|number| Shortest(number).to_string())).join(",")
    }
}
