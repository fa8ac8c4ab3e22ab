//! The edits that a model gets before GLPK translates it. Every line keeps its number.
//!
//! GLPK tells the sense and the constant of the first objective only. So `minimize f: e;` becomes `s.t. f: e >= 0;`, a row
//! whose lower bound is exactly minus the constant.
//!
//! Reading a model must neither print nor write files. So output tables go, and `printf` loses its `> file`. It still runs,
//! as `display` does, because both may draw random numbers, and so decide which ones the model gets.

use std::ops::Range;

use foldhash::HashMap;

use super::statements::{Statement, statements};
use crate::format::draft::sense_named;
use crate::model::Sense;

/// GLPK recurses for each bracket and each term. A statement with fewer tokens than this fits its stack.
const SAFE_TOKENS: usize = 10_000;

#[derive(Default)]
pub struct Rewritten<'t> {
    pub text: String,
    /// By the name of the objective, without subscripts.
    pub senses: HashMap<&'t str, Sense>,
    /// The line of the first statement whose output is lost.
    pub first_output: Option<usize>,
    /// The line of the first statement that could crash GLPK.
    pub may_crash_at: Option<usize>,
}

pub fn rewrite(text: &str) -> Rewritten<'_> {
    let mut rewritten = Rewritten::default();
    let (mut edits, mut is_solved) = (Vec::<(Range<usize>, &str)>::new(), false);
    for statement in statements(text) {
        let (keyword, span) = (statement.keyword(), statement.span());
        let line = || 1 + text[..span.start].matches('\n').count();
        let outer = |wanted| statement.outer_tokens().skip(1).find(|token| token.text == wanted);
        let is_output_table = keyword == "table" && outer("OUT").is_some();
        if is_solved || is_output_table || matches!(keyword, "printf" | "display") {
            rewritten.first_output.get_or_insert_with(line);
        }
        if may_crash(&statement) {
            rewritten.may_crash_at.get_or_insert_with(line);
        }
        match keyword {
            "minimize" | "maximize" => {
                rewritten.senses.extend(sense_named(keyword).map(|sense| (statement.name(), sense)));
                edits.extend([(span.start..span.start + keyword.len(), "s.t."), (span.end..span.end, " >= 0")]);
            }
            "printf" => edits.extend(outer(">").map(|arrow| (arrow.start..span.end, ""))),
            "table" if is_output_table => edits.push((span.start..span.end + 1, "")),
            "solve" => is_solved = true,
            _ => {}
        }
    }
    let mut copied = 0;
    for (range, replacement) in edits {
        rewritten.text.extend([&text[copied..range.start], replacement]);
        copied = range.end;
        rewritten.text.extend(text[range].matches('\n'));
    }
    rewritten.text += &text[copied..];
    rewritten
}

/// GLPK checks neither the depth of its recursion nor the width of a field in `printf`.
fn may_crash(statement: &Statement) -> bool {
    let has_wide_field = |text: &str| text.as_bytes().windows(3).any(|three| three.iter().all(u8::is_ascii_digit));
    let mut tokens = statement.0.iter().map(|token| token.text);
    statement.0.len() > SAFE_TOKENS
        || match statement.keyword() {
            "param" | "set" => tokens.skip(2).any(|text| text == statement.name()),
            "printf" => tokens.any(|text| text.contains('%') && has_wide_field(text)),
            _ => false,
        }
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn objectives_become_rows_wherever_a_statement_can_begin() {
        let model = "var minimize; # maximize a: 1;\nfor {i in {1}} {check 1;} maximize f{i in I}: /* ; */ x[';'];\n\
                     minimize g: minimize; data; minimize h: 1;";
        let rewritten = rewrite(model);
        let expected = "var minimize; # maximize a: 1;\nfor {i in {1}} {check 1;} s.t. f{i in I}: /* ; */ x[';'] >= 0;\n\
                        s.t. g: minimize >= 0; data; minimize h: 1;";
        assert_eq!(rewritten.text, expected);
        assert_eq!(rewritten.senses, [("f", Sense::Maximise), ("g", Sense::Minimise)].into_iter().collect());
        assert_eq!((rewritten.first_output, rewritten.may_crash_at), (None, None));
    }

    #[test]
    fn output_to_files_goes_and_lines_stay() {
        let model = "\nfor {i in I: i > 1}: printf{j in J: j > 1} '>', if i > 2 then 1 >>\n'log';\n\
                     table t OUT 'CSV'\n'f': 1; table u IN 'CSV' 'f': [OUT];";
        let rewritten = rewrite(model);
        let expected =
            "\nfor {i in I: i > 1}: printf{j in J: j > 1} '>', if i > 2 then 1 \n;\n\n table u IN 'CSV' 'f': [OUT];";
        assert_eq!((&*rewritten.text, rewritten.first_output), (expected, Some(2)));
    }

    #[test]
    fn a_definition_that_names_itself_may_crash() {
        assert_eq!(rewrite("param a;\nparam b := a;\nparam c{i in I} := c[i];").may_crash_at, Some(3));
    }

    #[test]
    fn a_model_cut_off_anywhere_keeps_its_lines() {
        let model = "for {é in I} {printf \"ü\" > 'x';} /* ö */ table t OUT;\nminimize; ; printf >; # end";
        for (end, _) in model.char_indices() {
            assert_eq!(rewrite(&model[..end]).text.matches('\n').count(), model[..end].matches('\n').count());
        }
    }
}
