//! The cells of a line, and the numbers in them.

use crate::format::error::quoted;
use crate::format::number;

#[derive(Clone, Copy, PartialEq)]
pub enum Separator {
    /// As in CSV, with quotes around a cell that holds it.
    Character(char),
    Spaces,
}

impl Separator {
    pub const ALL: [Self; 5] =
        [Self::Character(','), Self::Character(';'), Self::Character('\t'), Self::Character('='), Self::Spaces];

    pub fn split(self, line: &str) -> Vec<String> {
        let Self::Character(separator) = self else { return line.split_whitespace().map(String::from).collect() };
        let (mut cells, mut cell, mut is_quoted) = (Vec::new(), String::new(), false);
        let mut characters = line.chars().peekable();
        while let Some(character) = characters.next() {
            match character {
                '"' if is_quoted && characters.next_if_eq(&'"').is_none() => is_quoted = false,
                '"' if !is_quoted && cell.trim().is_empty() => is_quoted = true,
                _ if character == separator && !is_quoted => cells.push(std::mem::take(&mut cell).trim().into()),
                _ => cell.push(character),
            }
        }
        cells.push(cell.trim().into());
        cells
    }

    /// A spreadsheet that puts semicolons between cells does so because its numbers have a decimal comma.
    pub fn value(self, cell: &str) -> Result<f64, String> {
        if let Some(truth) = ["false", "true"].iter().position(|word| cell.eq_ignore_ascii_case(word)) {
            return Ok(truth as f64);
        }
        let has_decimal_comma = self == Self::Character(';') && !cell.contains('.') && cell.matches(',').count() == 1;
        match if has_decimal_comma { number::parse(&cell.replace(',', ".")) } else { number::parse(cell) } {
            Ok(value) if value.is_finite() => Ok(value),
            Err(cause) if cell.contains(',') => Err(cause),
            _ if cell.starts_with('#') => {
                Err(format!("{} is no number: mend a spreadsheet's error, or begin a comment with '# '", quoted(cell)))
            }
            _ => Err(format!("expected a finite number, not {}", quoted(cell))),
        }
    }
}
