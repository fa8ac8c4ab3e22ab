//! Plans in JSON: a saved front, a picked plan, or one object from names to values.

use serde::Deserialize;
use serde::de::DeserializeOwned;

use super::matcher::Matcher;
use crate::format::FileError;
use crate::format::saved::{SavedFront, SavedSolution};
use crate::front::Start;

#[derive(Deserialize)]
struct Shape {
    format: Option<serde_json::Value>,
    solution: Option<SavedSolution>,
}

fn parse<T: DeserializeOwned>(text: &str) -> Result<T, FileError> {
    serde_json::from_str(text).map_err(|error| {
        FileError::at_line(
            error.line(),
            format!("this JSON is no saved front and no plan of names and values: {error}"),
        )
    })
}

/// Of a saved front, only the solutions are read: what it says about them, and about open regions, may no longer hold.
pub fn read(text: &str, matcher: &mut Matcher) -> Result<Vec<Start>, FileError> {
    let mut plan = |name: String, solution: &SavedSolution| {
        Start::new(name, solution.0.iter().filter_map(|(label, value)| Some((matcher.column(label)?, *value))))
    };
    Ok(match parse(text)? {
        Shape { format: Some(format), .. } if format.is_string() => {
            let mut starts = Vec::new();
            SavedFront::parse(text.as_bytes())?
                .visit_solutions(|place, solution| starts.push(plan(place, solution)))?;
            starts
        }
        Shape { solution: Some(solution), .. } => vec![plan(String::new(), &solution)],
        Shape { .. } => vec![plan(String::new(), &parse(text)?)],
    })
}
