//! MathOptFormat, the JSON that JuMP writes (Legat, Dowson, Garcia and Lubin, 2022).
//!
//! Its objectives have no names, and one sense between them. So the objective that is written has two keys more, which
//! the schema allows and other readers pass over: `names`, and `negated` for those that were turned round to fit.

mod function;
mod read;
mod write;

pub(super) use read::read;
pub(super) use write::write;

pub(super) fn is_format_of(text: &str) -> bool {
    text.trim_start().starts_with('{') && text.contains("\"variables\"") && !text.contains(super::saved::FORMAT)
}
