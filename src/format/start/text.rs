//! Plans in text: a line for each column, CSV with a line for each plan, or the program's table.

use foldhash::HashMap;

use super::cells::Separator;
use super::matcher::Matcher;
use crate::format::FileError;
use crate::format::error::quoted;
use crate::front::Start;

/// A line with its number.
type Line<'t> = (&'t str, usize);

/// Of a file with a line for each column.
struct Layout {
    separator: Separator,
    /// The places of the name and the value, and the number of cells, if a header gives them.
    header: Option<[usize; 3]>,
}

const NO_NAMES: &str = "it names no column of the model (letter case counts): a start is a saved front, a table or CSV \
                        written with --solutions, lines of 'name value', or CSV with column names as its header";
/// What the program and the Python package put between the objectives and the columns.
const FLAG_HEADINGS: [[&str; 2]; 3] = [["supported", "proven"], ["weight_low", "weight_high"], ["segment", "open"]];

/// The first line that names a column shows the layout. Titles and a solver's remarks may come before it.
pub fn read(text: &str, matcher: &mut Matcher) -> Result<Vec<Start>, FileError> {
    let is_filled = |line: &Line| !line.0.trim_matches(|c: char| c.is_whitespace() || ",;\"".contains(c)).is_empty();
    let mut lines: Vec<Line> = text.lines().zip(1..).filter(is_filled).collect();
    let first = lines.first().map_or("", |line| line.0.trim());
    if first.starts_with("# ") && first.contains(" kind ") && first.ends_with(" solution") {
        return read_table(&lines[1..], matcher);
    } else if lines.len() == 1 && first.split_once(": ").is_some_and(|(head, _)| is_pick_number(head)) {
        return Ok(vec![Start::new("", [])]);
    }
    // HiGHS goes on with the rows' activities.
    lines.truncate(lines.iter().position(|line| line.0.starts_with("# Rows")).unwrap_or(lines.len()));
    // Only the layout tells a comment from data that begins with '#', so that is found without such lines.
    let all = lines.clone();
    let after = |number: usize| &all[all.partition_point(|line| line.1 <= number)..];
    lines.retain(|line| !may_be_comment(line.0) || names_in(line.0, matcher).is_some_and(begins_with_name(matcher)));
    for (place, line) in lines.iter().enumerate() {
        if let Some((separator, name, value)) = name_and_value_headings(line.0, matcher) {
            let layout = Layout { separator, header: Some([name, value, separator.split(line.0).len()]) };
            return Ok(vec![read_column_on_each_line(after(line.1), layout, matcher)?]);
        }
        let Some((separator, cells)) = names_in(line.0, matcher) else { continue };
        let next = after(line.1).iter().find(|next| !looks_like_remark(next.0)).map(|next| separator.split(next.0));
        if is_header(&cells, next.as_deref(), separator, matcher) {
            return read_plan_on_each_line(&cells, after(line.1 - 1), separator, matcher);
        } else if entry(&cells, separator, matcher).is_some_and(|entry| matcher.is_column(entry.0)) {
            let is_entry = |line: &&Line| {
                entry(&separator.split(line.0), separator, matcher)
                    .is_some_and(|entry| separator.value(entry.1).is_ok())
            };
            let title = lines[..place].iter().rev().find(|line| !is_entry(line));
            let body = after(title.map_or(0, |title| title.1));
            return Ok(vec![read_column_on_each_line(body, Layout { separator, header: None }, matcher)?]);
        }
    }
    Err(FileError::content(NO_NAMES))
}

/// The places of the name and the value, if `line` is a header that has both.
fn name_and_value_headings(line: &str, matcher: &Matcher) -> Option<(Separator, usize, usize)> {
    Separator::ALL.into_iter().filter(|&separator| separator != Separator::Spaces).find_map(|separator| {
        let cells = separator.split(line);
        let place = |words: &[&str]| cells.iter().position(|cell| words.contains(&cell.to_lowercase().as_str()));
        let name = place(&["name", "variable", "column"]).filter(|&at| !matcher.is_column(&cells[at]))?;
        Some((separator, name, place(&["value"])?))
    })
}

fn is_pick_number(text: &str) -> bool {
    text.strip_prefix('#').is_some_and(|number| number.parse::<usize>().is_ok())
}

/// Data may begin so too: a spreadsheet's error such as `#N/A`, a label such as `#1`, or a column's name.
fn may_be_comment(line: &str) -> bool {
    line.trim_start().starts_with('#')
}

/// Whether a line begins with `#` and a blank, as no error and no name does.
fn looks_like_remark(line: &str) -> bool {
    line.trim_start().strip_prefix('#').is_some_and(|rest| rest.chars().next().is_none_or(char::is_whitespace))
}

/// Whether the first cell is a column's name, or in CSV `#` as the heading of the plans' numbers.
fn begins_with_name(matcher: &Matcher) -> impl Fn((Separator, Vec<String>)) -> bool {
    |(separator, cells)| (separator != Separator::Spaces && cells[0] == "#") || matcher.is_column(&cells[0])
}

/// Whether a cell holds a number or an error in place of one.
fn is_value(cell: &str, separator: Separator) -> bool {
    cell.starts_with('#') || separator.value(cell).is_ok()
}

/// The way to split `line` that shows the most names of columns, if any shows one.
fn names_in(line: &str, matcher: &Matcher) -> Option<(Separator, Vec<String>)> {
    let count = |cells: &[String]| cells.iter().filter(|cell| matcher.is_column(cell)).count();
    let splits = Separator::ALL.into_iter().map(|separator| (separator, separator.split(line)));
    splits.filter(|split| count(&split.1) > 0).min_by_key(|split| std::cmp::Reverse(count(&split.1)))
}

fn is_header(cells: &[String], next: Option<&[String]>, separator: Separator, matcher: &Matcher) -> bool {
    let is_number = |cell: &String| separator.value(cell).is_ok();
    let names = || cells.iter().enumerate().filter(|item| matcher.is_column(item.1));
    let has_values_under = next.is_some_and(|next| {
        names().any(|(at, _)| next.get(at).is_some_and(|cell| is_value(cell, separator) || cell.is_empty()))
    });
    let is_all_words = !cells.iter().any(is_number);
    flags_end(cells).is_some()
        || (is_all_words && (has_values_under || (names().count() > 1 && separator != Separator::Spaces)))
}

/// Where the columns begin, in a header of ours.
fn flags_end(header: &[String]) -> Option<usize> {
    let first = header.windows(2).position(|pair| pair == FLAG_HEADINGS[0])?;
    let skip =
        |at: usize, pair: &[&str; 2]| if header.get(at..at + 2).is_some_and(|own| own == pair) { at + 2 } else { at };
    let end = FLAG_HEADINGS.iter().fold(first, skip);
    Some(end + usize::from(header.get(end).is_some_and(|heading| heading == "on_faces")))
}

/// The name and the value on a line. Cbc and pandas put an index before them; Cbc and SCIP put a cost after.
fn entry<'c>(cells: &'c [String], separator: Separator, matcher: &Matcher) -> Option<(&'c str, &'c str)> {
    let is_index = |cell: &str| (cell.is_empty() || cell.parse::<usize>().is_ok()) && !matcher.is_column(cell);
    match cells {
        [index, name, value, ..] if is_index(index) => Some((name, value)),
        [name, value] => Some((name, value)),
        [name, value, cost] if separator == Separator::Spaces && cost.starts_with("(obj:") => Some((name, value)),
        [name, value, rest @ ..] if rest.iter().all(String::is_empty) => Some((name, value)),
        _ => None,
    }
}

fn value_of(name: &str, cell: &str, separator: Separator, line: usize) -> Result<f64, FileError> {
    separator.value(cell).map_err(|cause| FileError::at_line(line, format!("for {}: {cause}", quoted(name))))
}

fn read_column_on_each_line(lines: &[Line], layout: Layout, matcher: &mut Matcher) -> Result<Start, FileError> {
    let Layout { separator, header } = layout;
    let mut values = HashMap::default();
    for &(line, number) in lines {
        let cells = separator.split(line);
        let found = match header {
            Some([name, value, width]) => (cells.len() == width).then(|| (&*cells[name], &*cells[value])),
            None => entry(&cells, separator, matcher),
        };
        let has_value = found.is_some_and(|(_, cell)| is_value(cell, separator));
        if may_be_comment(line) && (looks_like_remark(line) || !has_value) {
            continue;
        }
        let (name, cell) = found.ok_or_else(|| {
            FileError::at_line(number, format!("expected a name and a value, not {}", quoted(line.trim())))
        })?;
        if cell.is_empty() {
            continue;
        }
        let value = value_of(name, cell, separator, number)?;
        // A picked plan lists the objectives first, and a column may have the name of one.
        if matcher.column(name).is_some_and(|column| values.insert(column, value).is_some())
            && !matcher.is_objective(name)
        {
            return Err(FileError::at_line(
                number,
                format!("{} is given twice; put each plan in a file", quoted(name)),
            ));
        }
    }
    let mut start = Start::new("", values);
    start.values.sort_unstable_by_key(|entry| entry.0);
    Ok(start)
}

/// The first of `lines` is the header.
fn read_plan_on_each_line(
    header: &[String],
    lines: &[Line],
    separator: Separator,
    matcher: &mut Matcher,
) -> Result<Vec<Start>, FileError> {
    let first = flags_end(header).unwrap_or(0);
    let (mut columns, mut places) = (Vec::new(), HashMap::default());
    for (place, name) in header.iter().enumerate().skip(first) {
        let Some(column) = matcher.column(name) else { continue };
        if places.insert(column, place).is_some() {
            return Err(FileError::at_line(lines[0].1, format!("the header has {} twice", quoted(name))));
        }
        columns.push((place, column));
    }
    let last = columns.last().ok_or_else(|| FileError::content(NO_NAMES))?.0;
    let plan = |&(line, number): &Line| {
        let cells = separator.split(line);
        if cells.len() <= last || cells.iter().skip(header.len()).any(|cell| !cell.is_empty()) {
            let cause = format!("the header has {} cells, and this line has {}", header.len(), cells.len());
            return Err(FileError::at_line(number, cause));
        }
        let given = columns.iter().filter(|item| !cells[item.0].is_empty());
        let values = given.map(|&(at, column)| Ok((column, value_of(&header[at], &cells[at], separator, number)?)));
        Ok(Start::new(format!(":{number}"), values.collect::<Result<Vec<_>, FileError>>()?))
    };
    // Under a column's name, "# 3" is a plan that was commented out. Under any other heading it is a label.
    let is_comment = |line: &&Line| {
        may_be_comment(line.0) && {
            let cells = separator.split(line.0);
            let has_values = columns
                .iter()
                .any(|item| item.0 > 0 && cells.get(item.0).is_some_and(|cell| is_value(cell, separator)));
            if looks_like_remark(line.0) {
                columns[0].0 == 0 || !has_values
            } else {
                !has_values && cells.len() != header.len()
            }
        }
    };
    lines[1..].iter().filter(|line| !is_comment(line)).map(plan).collect()
}

/// Each row begins with a number, and ends with `name=value` for each column that is not zero.
fn read_table(lines: &[Line], matcher: &mut Matcher) -> Result<Vec<Start>, FileError> {
    let is_row = |line: &&Line| line.0.split_whitespace().next().is_some_and(|word| word.parse::<f64>().is_ok());
    let mut starts = Vec::new();
    for &(line, number) in lines.iter().filter(is_row) {
        let mut start = Start::new(format!(":{number}"), []);
        for (name, cell) in line.split_whitespace().filter_map(|word| word.rsplit_once('=')) {
            let value = value_of(name, cell, Separator::Spaces, number)?;
            start.values.extend(matcher.column(name).map(|column| (column, value)));
        }
        starts.push(start);
    }
    Ok(starts)
}
