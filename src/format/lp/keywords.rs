//! The words that open the sections of an LP file.

use crate::format::draft::sense_named;
use crate::format::error::{likely_meant, misspelt_section};
use crate::model::Sense;

#[derive(Clone, Copy, PartialEq)]
pub(super) enum Section {
    Objectives(Sense),
    Constraints,
    Bounds,
    Generals,
    /// As `Generals` here, but Xpress takes these for binary unless they have bounds.
    Integers,
    Binaries,
    SemiContinuous,
    SemiInteger,
    Sets,
    Unsupported(&'static str),
    End,
}

/// A phrase comes before any shorter one that it begins with.
const KEYWORDS: [(&[&str], Section); 13] = [
    (&["lazy constraints 1", "lazy constraints 2", "lazy constraints 3"], Section::Constraints),
    (&["subject to", "such that", "st", "s.t.", "st.", "lazy constraints", "user cuts"], Section::Constraints),
    (&["general constraints", "general constraint", "gencons", "g.c."], Section::Unsupported("general constraints")),
    (&["bounds", "bound"], Section::Bounds),
    (&["generals", "general", "gen"], Section::Generals),
    (&["integers", "integer", "int"], Section::Integers),
    (&["binaries", "binary", "bin"], Section::Binaries),
    (&["semi-continuous", "semis", "semi"], Section::SemiContinuous),
    (&["semi-integer"], Section::SemiInteger),
    (&["sos"], Section::Sets),
    (&["pwlobj", "pwl"], Section::Unsupported("piecewise-linear functions")),
    (&["scenario"], Section::Unsupported("scenarios")),
    (&["end"], Section::End),
];

/// The section whose keyword `text` begins with, and the length of that keyword.
pub(super) fn section_at(text: &str) -> Option<(Section, usize)> {
    // Most lines open with a name that has a digit or an underscore in it.
    let letters = text.bytes().take_while(u8::is_ascii_alphabetic).count();
    if letters == 0 || text.as_bytes().get(letters).is_some_and(|&next| next.is_ascii_digit() || next == b'_') {
        return None;
    }
    if let Some(sense) = sense_named(&text[..letters]).filter(|_| ends_word(&text[letters..])) {
        return Some((Section::Objectives(sense), letters));
    }
    KEYWORDS
        .iter()
        .find_map(|(phrases, section)| phrases.iter().find_map(|phrase| Some((*section, phrase_at(text, phrase)?))))
}

/// Why `line` is refused, if it begins with a near miss of a keyword. Short keywords are too like names to tell.
pub(super) fn misspelt(line: &str) -> Option<String> {
    let words: Vec<_> = line.split_ascii_whitespace().take(2).collect();
    let keywords = KEYWORDS.iter().flat_map(|entry| entry.0).chain(&["minimize", "maximize", "minimise", "maximise"]);
    let starts = [words.join(" "), words.first()?.to_string()];
    starts
        .iter()
        .filter(|start| start.bytes().all(|byte| byte.is_ascii_alphabetic() || b" -".contains(&byte)))
        .find_map(|start| {
            let alike = |keyword: &&str| keyword.len() > 4 && (keyword.contains(' ') || !start.contains(' '));
            let meant = likely_meant(start, keywords.clone().copied().filter(alike))?;
            Some(misspelt_section(start, &(meant[..1].to_uppercase() + &meant[1..])))
        })
}

/// The length of `phrase` at the start of `text`, in any letter case and with any blanks between its words.
pub(super) fn phrase_at(text: &str, phrase: &str) -> Option<usize> {
    let mut rest = text;
    for word in phrase.split(' ') {
        let (found, after) = rest.trim_start_matches([' ', '\t']).split_at_checked(word.len())?;
        rest = Some(after).filter(|after| found.eq_ignore_ascii_case(word) && ends_word(after))?;
    }
    Some(text.len() - rest.len())
}

fn ends_word(rest: &str) -> bool {
    rest.bytes().next().is_none_or(|next| next <= b' ' || next == b'\\' || next == b':')
}

pub(super) fn is_subject_to(text: &str) -> bool {
    ["subject to", "such that"].iter().any(|phrase| phrase_at(text, phrase).is_some())
}

pub(super) fn is_infinity(word: &str) -> bool {
    word.eq_ignore_ascii_case("inf") || word.eq_ignore_ascii_case("infinity")
}
