//! Splits a model into statements. It judges no syntax, which is GLPK's job.

use std::ops::Range;

/// A word, a string with its quotes, or one other character.
#[derive(Clone, Copy)]
pub struct Token<'t> {
    pub text: &'t str,
    /// In bytes from the start of the model.
    pub start: usize,
}

/// The tokens of a statement, up to and with its semicolon.
pub struct Statement<'t>(pub Vec<Token<'t>>);

impl<'t> Statement<'t> {
    pub fn keyword(&self) -> &'t str {
        self.0[0].text
    }

    /// The name that it declares, if it is a declaration.
    pub fn name(&self) -> &'t str {
        self.0.get(1).map_or("", |token| token.text)
    }

    /// From its keyword to just before its semicolon.
    pub fn span(&self) -> Range<usize> {
        self.0[0].start..self.0[self.0.len() - 1].start
    }

    /// The tokens that lie neither in brackets nor in the condition of an `if`.
    pub fn outer_tokens(&self) -> impl Iterator<Item = &Token<'t>> {
        let mut depth = 0;
        self.0.iter().filter(move |token| {
            depth += depth_change(token);
            depth == 0
        })
    }
}

fn depth_change(token: &Token) -> i64 {
    i64::from(matches!(token.text, "(" | "[" | "{" | "if")) - i64::from(matches!(token.text, ")" | "]" | "}" | "then"))
}

pub fn tokens(text: &str) -> impl Iterator<Item = Token<'_>> {
    let is_in_word = |character: char| character.is_ascii_alphanumeric() || character == '_';
    let mut rest = text;
    std::iter::from_fn(move || {
        loop {
            rest = rest.trim_start();
            let first = rest.chars().next()?;
            let through = |skipped: usize, end| rest[skipped..].find(end).map(|at| skipped + at + str::len(end));
            let (length, is_comment) = match first {
                '#' => (through(1, "\n"), true),
                '/' if rest.starts_with("/*") => (through(2, "*/"), true),
                // A doubled quote inside a string reads as two strings, which does no harm.
                '"' | '\'' => (through(1, &rest[..1]), false),
                _ if is_in_word(first) => (rest.find(|character| !is_in_word(character)), false),
                _ => (Some(first.len_utf8()), false),
            };
            let token = Token { text: &rest[..length.unwrap_or(rest.len())], start: text.len() - rest.len() };
            rest = &rest[token.text.len()..];
            if !is_comment {
                return Some(token);
            }
        }
    })
}

/// The statements of the model section. A `for` gives those of its body.
pub fn statements(text: &str) -> impl Iterator<Item = Statement<'_>> {
    let mut tokens = tokens(text);
    std::iter::from_fn(move || {
        let mut statement = Vec::new();
        loop {
            let token = tokens.next()?;
            match token.text {
                "data" | "end" if statement.is_empty() => return None,
                "{" | "}" | ":" if statement.is_empty() => {}
                "for" if statement.is_empty() => {
                    let mut depth = 0;
                    tokens.find(|token| {
                        depth += depth_change(token);
                        depth == 0
                    });
                }
                _ => statement.push(token),
            }
            if token.text == ";" {
                return Some(Statement(statement));
            }
        }
    })
}
