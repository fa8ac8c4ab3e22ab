//! The tokens of an LP file. Each method takes one kind, and the blanks and comments after it.

use super::keywords::is_infinity;
use crate::format::comparison::{COMPARISONS, Comparison};
use crate::format::error::quoted;
use crate::format::number;

/// Always rests on the first byte of a token, or at the end.
#[derive(Clone, Copy)]
pub(super) struct Cursor<'a> {
    pub rest: &'a str,
    pub line: usize,
    /// The line of the token before.
    pub previous_line: usize,
    /// The blanks before the first token of this line.
    pub indent: usize,
}

fn is_name_byte(byte: u8) -> bool {
    byte > b' ' && !matches!(byte, b'+' | b'-' | b'*' | b'^' | b'<' | b'>' | b'=' | b':' | b'\\' | b'[' | b']')
}

/// The length of the name that `text` begins with, or 0. A subscript such as `[a,-1]` is part of a name.
pub(super) fn name_length(text: &str) -> usize {
    let bytes = text.as_bytes();
    if !text.starts_with(|first: char| first.is_alphabetic() || "!\"#$%&(),;?@_`'{}|~/".contains(first)) {
        return 0;
    }
    let mut at = 0;
    while let Some(&byte) = bytes.get(at) {
        if byte == b'[' {
            let inside = bytes[at + 1..].iter().take_while(|&&b| b > b' ' && !b"[]:\\*^".contains(&b)).count();
            if bytes.get(at + 1 + inside) != Some(&b']') {
                break;
            }
            at += inside + 2;
        } else if is_name_byte(byte) && (byte.is_ascii() || !is_typographic_operator(&bytes[at..])) {
            at += 1;
        } else {
            break;
        }
    }
    at
}

/// Whether `bytes` begin with a multiplication sign, a square, a dash, or one of Unicode's mathematical operators.
fn is_typographic_operator(bytes: &[u8]) -> bool {
    matches!(bytes, [0xc3, 0x97, ..] | [0xc2, 0xb2, ..] | [0xe2, 0x80, 0x90..=0x95, ..] | [0xe2, 0x88..=0x8b, ..])
}

/// Whether a name, though legal, is more likely a piece of algebra such as `(x`, `y;` or `x/2`.
pub(super) fn looks_like_algebra(name: &str) -> bool {
    let count = |wanted| name.bytes().filter(|&byte| byte == wanted).count();
    let is_division = name.rsplit_once('/').is_some_and(|parts| parts.1.parse::<f64>().is_ok());
    name.starts_with('(') || name.ends_with([';', ',']) || count(b'(') != count(b')') || is_division
}

impl<'a> Cursor<'a> {
    pub fn new(text: &'a str) -> Self {
        let mut cursor = Self { rest: text, line: 1, previous_line: 0, indent: 0 };
        cursor.advance(0);
        cursor.previous_line = 0;
        cursor.indent = text[..text.len() - cursor.rest.len()].bytes().rev().take_while(|&byte| byte != b'\n').count();
        cursor
    }

    /// Takes `length` bytes, which hold no line end.
    #[inline]
    pub fn advance(&mut self, length: usize) -> &'a str {
        let (bytes, mut at, mut line_start) = (self.rest.as_bytes(), length, None);
        self.previous_line = self.line;
        while let Some(&byte) = bytes.get(at) {
            match byte {
                b'\n' => {
                    at += 1;
                    self.line += 1;
                    line_start = Some(at);
                }
                b'\\' => at += memchr::memchr(b'\n', &bytes[at..]).unwrap_or(bytes.len() - at),
                ..=b' ' => at += 1,
                _ => break,
            }
        }
        self.indent = line_start.map_or(self.indent, |start| at - start);
        let token = &self.rest[..length];
        self.rest = &self.rest[at..];
        token
    }

    pub fn starts_line(&self) -> bool {
        self.line > self.previous_line || self.rest.is_empty()
    }

    /// Whether a bound such as `-5 <= x` comes next.
    pub fn is_at_left_bound(mut self) -> bool {
        matches!(self.signed_number(), Ok(Some(_)))
            && self.comparison().is_some()
            && self.peek_name().is_some_and(|name| !is_infinity(name))
    }

    pub fn take_line(&mut self) -> &'a str {
        self.advance(self.rest.find(['\n', '\\']).unwrap_or(self.rest.len()))
    }

    pub fn take(&mut self, token: &str) -> bool {
        let found = self.rest.starts_with(token);
        if found {
            self.advance(token.len());
        }
        found
    }

    /// The next word, for a message.
    pub fn found(&self) -> String {
        self.rest.split_ascii_whitespace().next().map_or("the end of the file".into(), quoted)
    }

    pub fn peek_name(&self) -> Option<&'a str> {
        Some(&self.rest[..name_length(self.rest)]).filter(|name| !name.is_empty())
    }

    /// The name of a row, and its colon. The colon marks it, so it may hold more than a column's name may.
    pub fn label(&mut self) -> Option<&'a str> {
        let length = self.rest.bytes().take_while(|&byte| byte > b' ' && !b":\\<>=".contains(&byte)).count();
        let (label, after) = self.rest.split_at(length);
        let after = after.trim_start_matches([' ', '\t']).strip_prefix(':')?;
        self.advance(self.rest.len() - after.len());
        Some(label)
    }

    /// The product of a run of signs.
    #[inline]
    pub fn sign(&mut self) -> Option<f64> {
        let mut sign = None;
        while let Some(&byte @ (b'+' | b'-')) = self.rest.as_bytes().first() {
            sign = Some(sign.unwrap_or(1.0) * if byte == b'-' { -1.0 } else { 1.0 });
            self.advance(1);
        }
        sign
    }

    pub fn comparison(&mut self) -> Option<Comparison> {
        COMPARISONS.into_iter().find(|spelling| self.take(spelling.0)).map(|spelling| spelling.1)
    }

    /// A number with no sign, which may be infinite.
    #[inline]
    pub fn number(&mut self) -> Result<Option<f64>, String> {
        let length = match number::length(self.rest) {
            0 if self.rest.starts_with(['i', 'I', 'n', 'N']) => return self.number_in_words(),
            0 => return Ok(None),
            length => length,
        };
        let value = number::parse(&self.rest[..length])?;
        self.advance(length);
        Ok(Some(value))
    }

    fn number_in_words(&mut self) -> Result<Option<f64>, String> {
        match self.peek_name() {
            Some(word) if word.eq_ignore_ascii_case("nan") => Err(number::why_not(word)),
            Some(word) if is_infinity(word) => {
                self.advance(word.len());
                Ok(Some(f64::INFINITY))
            }
            _ => Ok(None),
        }
    }

    pub fn signed_number(&mut self) -> Result<Option<f64>, String> {
        let mut ahead = *self;
        let sign = ahead.sign().unwrap_or(1.0);
        let value = ahead.number();
        if value != Ok(None) {
            *self = ahead;
        }
        Ok(value?.map(|value| sign * value + 0.0))
    }
}
