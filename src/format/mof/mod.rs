//! MathOptFormat, the JSON that JuMP writes (Legat, Dowson, Garcia and Lubin, 2022).
//!
//! Its objectives have no names, and share one sense. So the written objective has two extra keys, which the schema allows
//! and other readers ignore: `names`, and `negated` for those that were negated to fit that sense.

mod function;
mod read;
mod write;

pub(super) use read::read;
pub(super) use write::write;

pub(super) fn is_format_of(text: &str) -> bool {
    text.trim_start().starts_with('{') && text.contains("\"variables\"") && !text.contains(super::saved::FORMAT)
}
