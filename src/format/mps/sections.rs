//! Walking through an MPS file: comments, headers, and which section each line is in.

use super::dialect::Dialect;
use super::fields::{Layout, split_fixed, split_free};
use super::records::{Records, is_marker};
use crate::format::draft::{Draft, sense_named, unsupported};
use crate::format::error::{likely_meant, misspelt_section, quoted};
use crate::format::{FileError, number};
use crate::model::Sense;

#[derive(Clone, Copy, PartialEq)]
enum Section {
    Title,
    Name,
    ObjectiveSense,
    ObjectiveName,
    /// Gives the weights of sets between markers, which are not read.
    ReferenceRow,
    Rows,
    Columns,
    RightHandSide,
    Ranges,
    Bounds,
    Sets,
    Indicators,
    Unsupported(&'static str),
    End,
}

const QUADRATIC: Section = Section::Unsupported("quadratic terms");

const HEADERS: [(&str, Section); 25] = [
    ("NAME", Section::Name),
    ("OBJSENSE", Section::ObjectiveSense),
    ("OBJSENS", Section::ObjectiveSense),
    ("OBJSEN", Section::ObjectiveSense),
    ("OBJNAME", Section::ObjectiveName),
    ("REFROW", Section::ReferenceRow),
    ("ROWS", Section::Rows),
    ("LAZYCONS", Section::Rows),
    ("USERCUTS", Section::Rows),
    ("COLUMNS", Section::Columns),
    ("RHS", Section::RightHandSide),
    ("RANGES", Section::Ranges),
    ("BOUNDS", Section::Bounds),
    ("ENDATA", Section::End),
    ("QUADOBJ", QUADRATIC),
    ("QMATRIX", QUADRATIC),
    ("QSECTION", QUADRATIC),
    ("QCMATRIX", QUADRATIC),
    ("CSECTION", Section::Unsupported("quadratic cones")),
    ("SOS", Section::Sets),
    ("SETS", Section::Sets),
    ("INDICATORS", Section::Indicators),
    ("GENCONS", Section::Unsupported("general constraints")),
    ("PWLOBJ", Section::Unsupported("piecewise-linear objectives")),
    ("SCENARIOS", Section::Unsupported("scenarios")),
];

struct Walk<'a> {
    layout: Layout,
    section: Section,
    seen_rows: bool,
    seen_reference_row: bool,
    records: Records<'a>,
}

pub(super) fn read(text: &str, layout: Layout, drops_extra_n_rows: bool) -> Result<Draft, FileError> {
    const CUT_OFF: &str = "the file ends with no ENDATA line, so it may be cut off";
    let mut walk = Walk {
        layout,
        section: Section::Title,
        seen_rows: false,
        seen_reference_row: false,
        records: Records::default(),
    };
    let (mut fields, mut start) = (Vec::new(), 0);
    while start < text.len() {
        fields.clear();
        let end = split_free(text, start, &mut fields);
        walk.records.line += 1;
        if let Err(cause) = walk.line(&text[start..end], &mut fields) {
            let unfinished = walk.section != Section::End && text[end..].trim_start().is_empty();
            return Err(FileError::at_line(
                walk.records.line,
                if unfinished { format!("{CUT_OFF}: {cause}") } else { cause },
            ));
        }
        start = end + 1;
    }
    match walk.section {
        Section::Title => Err(FileError::content("this is not an MPS file: it has no ROWS section")),
        Section::End => {
            if walk.records.sense == Sense::Maximise && walk.records.dialect == Dialect::Other {
                walk.records.dialect = Dialect::of_pulp(text);
            }
            walk.records.finish(drops_extra_n_rows)
        }
        _ => Err(FileError::at_line(walk.records.line, CUT_OFF)),
    }
}

fn misspelt(word: &str) -> Option<String> {
    likely_meant(word, HEADERS.iter().map(|header| header.0)).map(|meant| misspelt_section(word, meant))
}

impl<'a> Walk<'a> {
    fn line(&mut self, line: &'a str, fields: &mut Vec<&'a str>) -> Result<(), String> {
        let Some(&first) = fields.first() else { return Ok(()) };
        let indented = line.as_bytes()[0] <= b' ';
        if first.starts_with('*') && !self.is_starred_record(fields, indented) {
            self.comment(line);
            return Ok(());
        }
        if let Some(section) = self.header(fields, indented) {
            return self.enter(section, line.trim_ascii().split_once(first).map_or("", |parts| parts.1.trim_ascii()));
        }
        if self.layout == Layout::Fixed && self.seen_rows {
            self.take_fixed_fields(line, fields);
        }
        match self.section {
            Section::Columns if fields.len() > 1 => self.records.column(fields),
            // Skipped as a title, it would silently leave the wrong sense.
            Section::Title if likely_meant(first, ["OBJSENSE"].into_iter()).is_some() => {
                Err(misspelt_section(first, "OBJSENSE"))
            }
            Section::Title => self.skip(first, "and any other text above the first section is taken for a title"),
            Section::End => self.skip(first, "and any other text after ENDATA is ignored"),
            Section::ObjectiveSense | Section::ObjectiveName | Section::ReferenceRow => {
                self.argument(line.trim_ascii())
            }
            Section::Unsupported(what) => Err(unsupported(what)),
            Section::Name if self.records.draft.name.is_empty() && indented && fields.len() == 1 => {
                self.argument(first)
            }
            Section::Name => Err(misspelt(first).unwrap_or_else(|| format!("expected ROWS, not {}", quoted(first)))),
            Section::Rows if fields.len() > 1 => self.records.row(fields),
            Section::RightHandSide if fields.len() > 1 => self.records.right_hand_side(fields),
            Section::Ranges if fields.len() > 1 => self.records.range(fields),
            Section::Bounds if fields.len() > 1 => self.records.bound(fields),
            Section::Sets => self.records.set_record(fields, self.seen_reference_row),
            Section::Indicators if fields.len() > 1 => self.records.indicator(fields),
            _ => Err(misspelt(first)
                .unwrap_or_else(|| format!("{} is neither a section of MPS nor a whole record", quoted(first)))),
        }
    }

    fn skip(&mut self, first: &str, remark: &'static str) -> Result<(), String> {
        self.records.draft.warn_once(self.records.line, || quoted(first), remark);
        Ok(())
    }

    /// A star opens a comment in the first column. People indent their comments too, but Xpress Mosel has names such
    /// as `*RHS*`, so elsewhere it is the rest of the line that tells.
    fn is_starred_record(&mut self, fields: &[&str], indented: bool) -> bool {
        let (first, records) = (fields[0], &mut self.records);
        let is_name = first.bytes().any(|byte| byte != b'*');
        let has_row = records.is_row(first) || fields.get(1).is_some_and(|&at| records.is_row(at) || is_marker(at));
        let has_value = fields[1..].last().is_some_and(|&last| number::parse(last).is_ok() || last.ends_with('\''));
        let has_pairs = matches!(self.section, Section::Columns | Section::RightHandSide | Section::Ranges);
        if !indented {
            if has_pairs && has_row && has_value && is_name && first.ends_with('*') {
                let remark = "is in the first column, so its line is a comment: indent it if it is a record";
                records.draft.warn_once(records.line, || quoted(first), remark);
            }
            return false;
        }
        match self.section {
            Section::ObjectiveName => is_name && records.objective_name.is_none() && fields.len() == 1,
            Section::Columns if is_name => true,
            _ if has_pairs && is_name => has_row || has_value,
            _ if has_pairs && has_row && has_value && (records.is_row(first) || fields.len() % 2 == 1) => {
                let remark = "is read as a name: the star of a comment belongs in the first column";
                records.draft.warn_once(records.line, || quoted(first), remark);
                true
            }
            _ => false,
        }
    }

    /// PuLP states the sense in a comment, and some programs name themselves in one.
    fn comment(&mut self, line: &str) {
        if self.section != Section::Title {
            return;
        }
        let comment = line.trim_start_matches(['*', ' ', '\t']);
        let (key, value) = comment.split_once(':').unwrap_or_default();
        if key.eq_ignore_ascii_case("SENSE") {
            self.records.sense = sense_named(value.trim()).unwrap_or_default();
        }
        self.records.was_maximised |= comment.starts_with("<meta origsense='MAX'");
        self.records.dialect = self.records.dialect.after(comment);
    }

    /// The section that this line opens. Records may be named like sections, and need not be indented.
    fn header(&self, fields: &[&str], indented: bool) -> Option<Section> {
        if indented && fields.len() > 1 && self.seen_rows {
            return None;
        }
        let section = HEADERS.iter().find(|header| fields[0].eq_ignore_ascii_case(header.0))?.1;
        let opens = match section {
            Section::Name => !self.seen_rows,
            _ if fields.len() == 1 => true,
            Section::ObjectiveSense | Section::ObjectiveName => true,
            Section::ReferenceRow => fields.len() == 2,
            Section::Sets | Section::Indicators => false,
            Section::Unsupported(_) => self.section != Section::Title,
            _ => {
                self.seen_rows
                    && fields.len() == 2
                    && !(self.records.is_row(fields[0]) && number::parse(fields[1]).is_ok())
            }
        };
        opens.then_some(section)
    }

    fn enter(&mut self, section: Section, argument: &'a str) -> Result<(), String> {
        match section {
            Section::Unsupported(what) if self.section == Section::End => return Err(unsupported(what)),
            _ if self.section == Section::End && section != Section::End => {
                return Err("a section after ENDATA: a file holds one model".into());
            }
            Section::Rows => self.seen_rows = true,
            Section::Name | Section::ObjectiveSense | Section::ObjectiveName | Section::ReferenceRow => {}
            _ if !self.seen_rows => return Err("there is no ROWS section before this one".into()),
            _ => {}
        }
        self.section = section;
        if argument.is_empty() { Ok(()) } else { self.argument(argument) }
    }

    /// The value of a one-line section, which follows its header on that line or the next.
    fn argument(&mut self, value: &'a str) -> Result<(), String> {
        match self.section {
            Section::Name => self.records.draft.name = value.strip_suffix(" FREE").unwrap_or(value).trim_end().into(),
            Section::ObjectiveName => {
                let earlier = self.records.objective_name.replace((value, self.records.line));
                if earlier.is_some_and(|earlier| earlier.0 != value) {
                    return Err("a second OBJNAME: leave the section out, and each N row is an objective".into());
                }
            }
            Section::ReferenceRow => {
                if std::mem::replace(&mut self.seen_reference_row, true) {
                    return Err(format!("REFROW names one row, so expected a section, not {}", quoted(value)));
                }
                self.skip(value, "is named by REFROW, which has no effect")?;
            }
            Section::ObjectiveSense => {
                let sense = sense_named(value).ok_or_else(|| format!("expected MIN or MAX, not {}", quoted(value)))?;
                if self.records.stated_sense.replace(sense).is_some_and(|earlier| earlier != sense) {
                    return Err("a second OBJSENSE: to flip one objective, write its row as 'N name 1 -1 0 0'".into());
                }
            }
            _ => {}
        }
        Ok(())
    }

    /// Replaces the words of a line with its fixed fields, if it keeps to them.
    fn take_fixed_fields(&self, line: &'a str, fields: &mut Vec<&'a str>) {
        let has_weights = self.section == Section::Rows && fields.len() == 6;
        let Some(mut fixed) = split_fixed(line).filter(|_| !has_weights) else { return };
        if self.section == Section::Columns && fixed[1].is_empty() {
            fixed[1] = if fixed[2].starts_with('\'') { "MARKER" } else { self.records.current_column };
        }
        fields.clear();
        fields.extend(fixed.into_iter().filter(|field| !field.is_empty()));
    }
}
