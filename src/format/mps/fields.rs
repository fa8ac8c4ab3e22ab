//! Splitting a line of MPS into its fields.

use std::ops::Range;

#[derive(Clone, Copy, PartialEq)]
pub(super) enum Layout {
    Free,
    Fixed,
}

/// Where the six fields lie in the fixed form. Numbers may run on into the gap after them.
const FIXED_FIELDS: [Range<usize>; 6] = [1..3, 4..12, 14..22, 24..38, 39..47, 49..72];

/// The first blank or control character from `at` on. Frameworks write long names, so it looks at eight bytes at a time.
#[inline]
fn end_of_word(bytes: &[u8], mut at: usize) -> usize {
    const ONES: u64 = u64::from_le_bytes([1; 8]);
    while let Some(&eight) = bytes[at..].first_chunk() {
        let eight = u64::from_le_bytes(eight);
        // The lowest byte that is under 0x21 borrows, and so gets a high bit that it did not have.
        let blanks = eight.wrapping_sub(0x21 * ONES) & !eight & (0x80 * ONES);
        if blanks != 0 {
            return at + blanks.trailing_zeros() as usize / 8;
        }
        at += 8;
    }
    at + bytes[at..].iter().take_while(|&&byte| byte > b' ').count()
}

/// Appends the words of the line that begins at `start`, and returns where that line ends.
#[inline]
pub(super) fn split_free<'a>(text: &'a str, start: usize, fields: &mut Vec<&'a str>) -> usize {
    let (bytes, mut at) = (text.as_bytes(), start);
    while let Some(&byte) = bytes.get(at).filter(|&&byte| byte != b'\n') {
        let word = at;
        at += 1;
        if byte > b' ' {
            at = end_of_word(bytes, at);
            fields.push(&text[word..at]);
        }
    }
    at
}

/// The six fields, some of them empty, or none if the line has text between them.
pub(super) fn split_fixed(line: &str) -> Option<[&str; 6]> {
    let comment =
        [14, 39].into_iter().find(|&at| line.as_bytes().get(at..).is_some_and(|rest| rest.starts_with(b"$ ")));
    let line = &line[..comment.unwrap_or(line.len())];
    // Writers pad accented names by bytes or by characters.
    let by_characters = |column| line.char_indices().nth(column).map_or(line.len(), |found| found.0);
    split_at_columns(line, |column| column.min(line.len())).or_else(|| split_at_columns(line, by_characters))
}

fn split_at_columns(line: &str, offset: impl Fn(usize) -> usize) -> Option<[&str; 6]> {
    let (mut fields, mut end) = ([""; 6], 0);
    for (field, columns) in fields.iter_mut().zip(FIXED_FIELDS) {
        let start = offset(columns.start);
        if !line.get(end..start)?.trim_ascii().is_empty() {
            return None;
        }
        end = offset(columns.end);
        *field = line.get(start..end)?.trim_ascii();
    }
    // Columns 73 to 80 may hold a sequence number, but not the rest of a value.
    let cut_short = end < line.trim_ascii_end().len() && !line[..end].ends_with(' ');
    (!cut_short && !fields.iter().any(|field| field.contains('\t'))).then_some(fields)
}

/// Whether every indented line after ROWS keeps to the fixed columns.
pub(super) fn is_fixed(text: &str) -> bool {
    let body = text.lines().skip_while(|line| !line.trim().eq_ignore_ascii_case("rows"));
    body.filter(|line| line.starts_with([' ', '\t'])).all(|line| split_fixed(line).is_some())
}
