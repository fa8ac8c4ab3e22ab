//! The setting `limit`: the worst value that is wanted of some objectives.

use std::fmt;

#[derive(Clone, Copy, Debug, PartialEq)]
pub(crate) enum Worst {
    Value(f64),
    /// Worse than the objective's best value by this share of it. The sign is as it was typed.
    Share(f64),
}

#[derive(Clone, Debug, PartialEq)]
pub(crate) struct AskedLimit {
    /// A name, or a number from 1.
    pub objective: String,
    pub worst: Worst,
}

/// The names and values of `NAME=VALUE,NAME=VALUE`. A name may have commas of its own, so a pair ends at the first comma after
/// its `=`. A part with no `=` gives none.
pub(crate) fn named_values(text: &str) -> impl Iterator<Item = Option<(&str, &str)>> {
    let mut has_value = false;
    let ends_pair = move |character| {
        has_value |= character == '=';
        character == ',' && std::mem::take(&mut has_value)
    };
    text.split(ends_pair).map(|pair| pair.rsplit_once('=').map(|(name, value)| (name.trim(), value.trim())))
}

/// The fraction that text such as `1%` stands for. Moving the decimal point rounds once, and dividing would round twice.
pub(super) fn percentage(text: &str) -> Result<f64, String> {
    let percent = text.trim().strip_suffix('%').and_then(|number| number.trim_end().parse::<f64>().ok());
    percent.and_then(|percent| format!("{percent}e-2").parse().ok()).ok_or_else(|| "a share such as 0.01 or 1%".into())
}

impl AskedLimit {
    pub fn parse_list(text: &str) -> Option<Vec<Self>> {
        let parse = |(name, value): (&str, &str)| {
            let worst = match value.ends_with('%') {
                true => percentage(value).ok().map(Worst::Share),
                false => value.parse().ok().map(Worst::Value),
            };
            let is_finite = |(Worst::Value(number) | Worst::Share(number)): &Worst| number.is_finite();
            Some(Self { objective: name.into(), worst: worst.filter(is_finite)? })
        };
        let is_none = text.is_empty() || text.eq_ignore_ascii_case("none");
        if is_none { Some(Vec::new()) } else { named_values(text).map(|pair| parse(pair?)).collect() }
    }
}

impl fmt::Display for AskedLimit {
    fn fmt(&self, out: &mut fmt::Formatter) -> fmt::Result {
        match self.worst {
            Worst::Value(value) => write!(out, "{}={value}", self.objective),
            // Moving the decimal point keeps the digits, which a product would not.
            Worst::Share(share) => {
                write!(out, "{}={:+}%", self.objective, format!("{share}e2").parse().unwrap_or(share))
            }
        }
    }
}
