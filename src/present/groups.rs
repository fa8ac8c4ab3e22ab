//! Variables in groups, by their names. The report and the Python package both use this rule.
//!
//! `flow[gas,12]` is in the *group* `flow`, which is its name without indices. Within that it is in the *series*
//! `flow[gas,*]`, which is its name without those indices that only count, such as time steps.

use foldhash::HashMap;

/// The group of the variables that would each be alone in theirs.
const UNGROUPED: &str = "(ungrouped)";

/// Groups and series are in the order of their first members.
#[derive(Default)]
pub struct Grouping {
    pub groups: Vec<String>,
    /// The name of each series, and its group.
    pub series: Vec<(String, usize)>,
    /// For each variable.
    pub series_of: Vec<usize>,
}

impl Grouping {
    /// A series with one member has that member's name.
    pub fn new(names: &[impl AsRef<str>]) -> Self {
        let patterns = Vec::from_iter(names.iter().map(|name| Pattern::of(name.as_ref())));
        let (mut group_sizes, mut series_sizes) = (HashMap::default(), HashMap::default());
        for Pattern { group, series } in &patterns {
            *group_sizes.entry(group).or_insert(0) += 1;
            *series_sizes.entry(series).or_insert(0) += 1;
        }
        let (mut all, mut group_numbers, mut series_numbers) =
            (Self::default(), HashMap::default(), HashMap::default());
        for (name, Pattern { group, series }) in names.iter().zip(&patterns) {
            let number = *series_numbers.entry(series).or_insert_with(|| {
                let group = if group_sizes[group] > 1 && !group.is_empty() { group } else { UNGROUPED };
                let group = *group_numbers.entry(group).or_insert_with(|| {
                    all.groups.push(group.into());
                    all.groups.len() - 1
                });
                all.series.push((if series_sizes[series] > 1 { series } else { name.as_ref() }.into(), group));
                all.series.len() - 1
            });
            all.series_of.push(number);
        }
        all
    }

    pub fn group_of(&self, variable: usize) -> usize {
        self.series[self.series_of[variable]].1
    }
}

struct Pattern {
    group: String,
    series: String,
}

impl Pattern {
    fn of(name: &str) -> Self {
        // A suffix such as "#7" only keeps names apart.
        let name = name.rsplit_once('#').filter(|parts| is_whole_number(parts.1)).map_or(name, |parts| parts.0);
        Self::with_brackets(name).unwrap_or_else(|| Self::with_underscores(name))
    }

    /// None unless the name has brackets, and closes them all.
    fn with_brackets(name: &str) -> Option<Self> {
        let (mut group, mut series, mut rest) = (String::new(), String::new(), name);
        while let Some(opens) = rest.find(['[', '(']) {
            let mut depth = 0;
            let is_closed = |letter| {
                depth += i32::from(matches!(letter, '[' | '(')) - i32::from(matches!(letter, ']' | ')'));
                depth == 0
            };
            let closes = opens + rest[opens..].find(is_closed)?;
            let (indices, is_round) = (&rest[opens + 1..closes], rest[opens..].starts_with('('));
            // Pyomo's LP files join the indices in round brackets by underscores.
            let separator = if is_round && !indices.contains(',') { "_" } else { "," };
            group += rest[..opens].trim_end_matches('_');
            series += &[&rest[..=opens], &starred(indices, separator), &rest[closes..=closes]].concat();
            rest = &rest[closes + 1..];
        }
        (rest != name).then(|| Self { group: group + rest, series: series + rest })
    }

    /// As in `flow_gas_12` and `x12`.
    fn with_underscores(name: &str) -> Self {
        let (head, tail) = name.split_at(name.find('_').unwrap_or(name.len()));
        let group = head.trim_end_matches(|letter: char| letter.is_ascii_digit());
        Self {
            group: group.into(),
            series: [group, if group == head { "" } else { "*" }, &starred(tail, "_")].concat(),
        }
    }
}

fn starred(indices: &str, separator: &str) -> String {
    Vec::from_iter(indices.split(separator).map(|index| if only_counts(index) { "*" } else { index })).join(separator)
}

fn is_whole_number(text: &str) -> bool {
    !text.is_empty() && text.bytes().all(|letter| letter.is_ascii_digit())
}

/// A number, a date or a time, or one letter and a number, as in `t12`.
fn only_counts(index: &str) -> bool {
    let index = index.trim_matches([' ', '_', '\'', '"']);
    let is_date = index.starts_with(|letter: char| letter.is_ascii_digit())
        && index.chars().all(|letter| letter.is_ascii_digit() || " _-:./+T".contains(letter));
    is_date || index.strip_prefix(|letter: char| letter.is_ascii_alphabetic()).is_some_and(is_whole_number)
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn names_of_each_style_lose_their_indices() {
        for (name, group, series) in [
            ("Generator-p_nom[wind]", "Generator-p_nom", "Generator-p_nom[wind]"),
            ("Generator-p[2030-01-01 03:00:00,1 Gas]", "Generator-p", "Generator-p[*,1 Gas]"),
            ("flow(gas,t12)", "flow", "flow(gas,*)"),
            ("flow(pv_grid_614)", "flow", "flow(pv_grid_*)"),
            ("flow_('gas',_12)", "flow", "flow_('gas',*)"),
            ("flow[(a,b),3]#17", "flow", "flow[(a,b),*]"),
            ("CHP(El)|status[2020-06-03T15:00]", "CHP|status", "CHP(El)|status[*]"),
            ("plant[2].size", "plant.size", "plant[*].size"),
            ("ship_köln_7", "ship", "ship_köln_*"),
            ("z734_789", "z", "z*_*"),
            ("odd[", "odd[", "odd["),
            ("", "", ""),
        ] {
            let pattern = Pattern::of(name);
            assert_eq!([pattern.group, pattern.series], [group, series]);
        }
    }

    #[test]
    fn what_is_alone_keeps_its_name() {
        let all = Grouping::new(&["co2", "f[gas,1]", "f[wind,1]", "f[gas,2]", "size[3]"]);
        assert_eq!(all.groups, [UNGROUPED, "f"]);
        let series = Vec::from_iter(all.series.iter().map(|(name, group)| (name.as_str(), *group)));
        assert_eq!(series, [("co2", 0), ("f[gas,*]", 1), ("f[wind,1]", 1), ("size[3]", 0)]);
        assert_eq!(all.series_of, [0, 1, 2, 1, 3]);
    }
}
