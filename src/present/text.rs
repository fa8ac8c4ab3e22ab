//! Names, counts and numbers for people to read.

use crate::format::Shortest;

/// Text from a file, with nothing in it that a terminal or an XML parser would act on.
pub fn printable(text: &str) -> String {
    text.replace(|character: char| character.is_control() || matches!(character, '\u{fffe}' | '\u{ffff}'), "\u{fffd}")
}

pub fn counted(count: usize, noun: &str) -> String {
    format!("{count} {noun}{}", if count == 1 { "" } else { "s" })
}

/// A number for people to read: integers in full, and others to `digits` significant digits.
pub fn rounded(value: f64, digits: usize) -> Shortest {
    if value.fract() == 0.0 {
        Shortest(value)
    } else {
        Shortest(format!("{value:.*e}", digits - 1).parse().unwrap_or(value))
    }
}

/// A proven gap as a percentage of three digits, rounded up so that it still holds.
pub fn percent(share: f64) -> String {
    let exact = rounded(100.0 * share, 12).0;
    let nearest = rounded(exact, 3).0;
    let shown = if nearest < exact { nearest + 10_f64.powf(exact.log10().floor() - 2.0) } else { nearest };
    format!("{}%", rounded(shown, 3))
}
