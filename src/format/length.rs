//! The limits on a line and on a word. They are checked as the bytes arrive, so that an absurd file is refused early.

use super::FileError;

/// A word is a name or a number. This also limits a name that has blanks in it.
pub(super) const LONGEST_WORD: usize = 1 << 20;
/// LP may have a whole objective on one line, and JSON a whole model.
pub(super) const LONGEST_LINE: usize = 512 << 20;
/// Only lines and words that cross from one block into the next are measured, since no limit is this small.
const BLOCK: usize = 1 << 16;

pub(super) fn too_long(what: &str, limit: usize) -> String {
    format!("{what} is longer than the limit of {} MiB", limit >> 20)
}

/// The lengths of the line and of the word in which the text so far ends.
pub(super) struct Lengths {
    longest_line: usize,
    line_number: usize,
    line: usize,
    word: usize,
}

fn ends_line(byte: &u8) -> bool {
    matches!(byte, b'\n' | b'\r')
}

/// CSV, JSON and LP need no blanks between their words.
fn ends_word(byte: &u8) -> bool {
    byte.is_ascii_whitespace() || matches!(byte, b',' | b';' | b'+' | b'-')
}

impl Lengths {
    pub fn new(longest_line: usize) -> Self {
        Self { longest_line, line_number: 1, line: 0, word: 0 }
    }

    /// Takes the next piece of the text.
    pub fn check(&mut self, bytes: &[u8]) -> Result<(), FileError> {
        for block in bytes.chunks(BLOCK) {
            let last_line_end = memchr::memrchr2(b'\n', b'\r', block);
            self.line += last_line_end.and_then(|_| block.iter().position(ends_line)).unwrap_or(block.len());
            let first_word_end = block.iter().position(ends_word);
            self.word += first_word_end.unwrap_or(block.len());
            if self.word > LONGEST_WORD && block[0] == 0 {
                return Err(FileError::at_line(self.line_number, "zero bytes: this is not text"));
            } else if self.word > LONGEST_WORD {
                return Err(FileError::at_line(self.line_number, too_long("a name or a number", LONGEST_WORD)));
            } else if self.line > self.longest_line {
                return Err(FileError::at_line(self.line_number, too_long("the line", self.longest_line)));
            }
            self.line = last_line_end.map_or(self.line, |end| block.len() - 1 - end);
            self.word = first_word_end.and_then(|_| block.iter().rev().position(ends_word)).unwrap_or(self.word);
            self.line_number += memchr::memchr_iter(b'\n', block).count();
        }
        Ok(())
    }
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn the_limits_are_exact_however_the_text_is_cut_up() {
        let check = |piece: usize, middle: String| {
            let (text, mut lengths) = (format!("a\nb\n{middle}\nc"), Lengths::new(2 * LONGEST_WORD));
            text.as_bytes().chunks(piece).try_for_each(|piece| lengths.check(piece)).map_err(|error| error.line)
        };
        for piece in [1000, BLOCK, usize::MAX] {
            assert_eq!(check(piece, "x".repeat(LONGEST_WORD)), Ok(()));
            assert_eq!(check(piece, "x".repeat(LONGEST_WORD + 1)), Err(Some(3)));
            assert_eq!(check(piece, "x,".repeat(LONGEST_WORD)), Ok(()));
            assert_eq!(check(piece, "x,".repeat(LONGEST_WORD) + " "), Err(Some(3)));
        }
    }
}
