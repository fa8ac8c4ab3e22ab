//! Lines, words and numbers.

use std::fmt;
use std::io::BufRead;
use std::str::SplitAsciiWhitespace;

use dashu_int::{IBig, UBig};
use dashu_ratio::RBig;

/// This covers every double. Without a limit, a few bytes could ask for a number that fills the memory.
const LARGEST_EXPONENT: u16 = 400;

/// Why a certificate is not valid.
#[derive(Debug)]
pub struct Error {
    pub line: usize,
    pub message: String,
}

impl fmt::Display for Error {
    fn fmt(&self, out: &mut fmt::Formatter) -> fmt::Result {
        write!(out, "line {}: {}", self.line, self.message)
    }
}

impl std::error::Error for Error {}

pub(crate) type Outcome<T> = Result<T, String>;

pub(crate) fn require(holds: bool, fault: &str) -> Outcome<()> {
    if holds { Ok(()) } else { Err(fault.into()) }
}

/// The lines of a certificate, without blank ones and comments.
pub struct Lines<R> {
    source: R,
    text: String,
    number: usize,
}

impl<R: BufRead> Lines<R> {
    pub fn new(source: R) -> Self {
        Self { source, text: String::new(), number: 0 }
    }

    fn error(&self, message: impl ToString) -> Error {
        Error { line: self.number, message: message.to_string() }
    }

    /// False at the end of the file.
    fn advance(&mut self) -> Result<bool, Error> {
        loop {
            self.text.clear();
            self.number += 1;
            if self.source.read_line(&mut self.text).map_err(|error| self.error(error))? == 0 {
                return Ok(false);
            } else if !self.text.trim_ascii().is_empty() && !self.text.starts_with('#') {
                return Ok(true);
            }
        }
    }

    /// Hands the next line to `parse`, which must use all of it.
    pub fn read<T>(&mut self, parse: impl FnOnce(&mut Words) -> Outcome<T>) -> Result<T, Error> {
        if !self.advance()? {
            return Err(self.error("the file ends before the proof does"));
        }
        let mut words = Words(self.text.trim_start_matches('\u{feff}').split_ascii_whitespace());
        let parsed = parse(&mut words).map_err(|message| self.error(message))?;
        words.0.next().map_or(Ok(parsed), |word| Err(self.error(unexpected(word, "the end of the line"))))
    }

    pub(crate) fn finish(&mut self) -> Result<(), Error> {
        if self.advance()? { Err(self.error("the file goes on after the proof")) } else { Ok(()) }
    }
}

pub struct Words<'a>(pub(crate) SplitAsciiWhitespace<'a>);

impl<'a> Words<'a> {
    pub(crate) fn next(&mut self) -> Outcome<&'a str> {
        self.0.next().ok_or_else(|| "the line ends too soon".into())
    }

    pub(crate) fn rest<T>(&mut self, parse: impl Fn(&str) -> Outcome<T>) -> Outcome<Vec<T>> {
        self.0.by_ref().map(parse).collect()
    }
}

pub(crate) fn unexpected(word: &str, wanted: &str) -> String {
    format!("{:?} is not {wanted}", word.chars().take(40).collect::<String>())
}

pub(crate) fn index(word: &str) -> Outcome<usize> {
    word.parse().map_err(|_| unexpected(word, "an index"))
}

pub(crate) fn integer(word: &str) -> Outcome<IBig> {
    word.parse::<i64>().map(IBig::from).or_else(|_| word.parse()).map_err(|_| unexpected(word, "an integer"))
}

/// A decimal such as `-1.5` or `2e-9`.
pub fn number(word: &str) -> Outcome<RBig> {
    let (mantissa, exponent) = word.split_once('e').unwrap_or((word, "0"));
    let (whole, places) = mantissa.split_once('.').unwrap_or((mantissa, ""));
    let exponent = exponent.parse::<i16>().ok().filter(|exponent| exponent.unsigned_abs() <= LARGEST_EXPONENT);
    let exponent = exponent.filter(|_| places.bytes().all(|byte| byte.is_ascii_digit()));
    let (Some(exponent), Ok(digits)) = (exponent, integer(&[whole, places].concat())) else {
        return Err(unexpected(word, "a decimal number"));
    };
    let [up, down] = [exponent.max(0) as usize, (-exponent).max(0) as usize + places.len()];
    Ok(RBig::from_parts(digits * UBig::from(10u8).pow(up), UBig::from(10u8).pow(down)))
}

/// `INDEX:VALUE`.
pub(crate) fn term<T>(word: &str, value: fn(&str) -> Outcome<T>) -> Outcome<(usize, T)> {
    let (left, right) = word.split_once(':').ok_or_else(|| unexpected(word, "INDEX:VALUE"))?;
    Ok((index(left)?, value(right)?))
}
