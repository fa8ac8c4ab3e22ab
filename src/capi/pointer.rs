//! Every read and write of the caller's memory, with its null check.
//!
//! Each unsafe function here has one requirement, which the headers put on the C caller: a pointer is null, or valid
//! and aligned for the stated number of items (for text, up to a NUL) until the call returns.

use std::ffi::{CStr, CString, c_char, c_int, c_void};
use std::path::PathBuf;

use super::fault::{Fault, Kind, Result, room_for};
use crate::system::paths::path_from;

fn null(name: &str) -> Fault {
    Kind::Argument.because(format!("{name} must not be null"))
}

/// A count or an index that is not negative.
pub fn natural(value: c_int, name: &str) -> Result<usize> {
    usize::try_from(value).map_err(|_| Kind::Argument.because(format!("{name} must be 0 or more, not {value}")))
}

/// A count that is refused before any array of that length is read.
pub fn count_up_to(count: c_int, most: usize, kind: &str) -> Result<usize> {
    let count = natural(count, "the count")?;
    if count > most {
        return Err(Kind::Argument.because(format!("{count} {kind}s are listed, but the model has {most}")));
    }
    Ok(count)
}

/// The item of `items` at an index from C.
pub fn item<'a, T>(items: &'a [T], index: c_int, kind: &str) -> Result<&'a T> {
    let out_of_range = || Kind::Argument.because(format!("{kind} {index} is out of range: there are {}", items.len()));
    usize::try_from(index).ok().and_then(|index| items.get(index)).ok_or_else(out_of_range)
}

/// `text` for C. A NUL inside would cut it short, so it becomes a space.
pub fn c_string(text: &str) -> CString {
    CString::new(text.replace('\0', " ")).unwrap_or_default()
}

/// An array that may be left out.
pub unsafe fn optional_array<'a, T>(items: *const T, count: usize) -> Option<&'a [T]> {
    // SAFETY: not null, so valid for `count` items.
    (!items.is_null()).then(|| unsafe { std::slice::from_raw_parts(items, count) })
}

/// An array that may be null only if it is empty.
pub unsafe fn array<'a, T>(items: *const T, count: usize, name: &str) -> Result<&'a [T]> {
    // SAFETY: the same requirement.
    if count == 0 { Ok(&[]) } else { unsafe { optional_array(items, count) }.ok_or_else(|| null(name)) }
}

/// The one item behind a pointer.
pub unsafe fn borrow<'a, T>(item: *const T, name: &str) -> Result<&'a T> {
    // SAFETY: null or valid.
    unsafe { item.as_ref() }.ok_or_else(|| null(name))
}

/// A list of indices, none negative.
pub unsafe fn indices(indices: *const c_int, count: usize) -> Result<Vec<usize>> {
    // SAFETY: the same requirement.
    unsafe { array(indices, count, "the index array") }?.iter().map(|&index| natural(index, "an index")).collect()
}

/// Two parallel arrays as (index, value).
pub unsafe fn entries(indices: *const c_int, values: *const f64, count: usize) -> Result<Vec<(usize, f64)>> {
    let mut entries = room_for(count, "entries")?;
    // SAFETY: the same requirement.
    let arrays = unsafe { (array(indices, count, "the index array")?, array(values, count, "the value array")?) };
    for (&index, &value) in arrays.0.iter().zip(arrays.1) {
        entries.push((natural(index, "an index")?, value));
    }
    Ok(entries)
}

pub unsafe fn bytes<'a>(text: *const c_char, name: &str) -> Result<&'a [u8]> {
    // SAFETY: not null, so valid up to a NUL.
    if text.is_null() { Err(null(name)) } else { Ok(unsafe { CStr::from_ptr(text) }.to_bytes()) }
}

/// Text, with anything that is not UTF-8 replaced.
pub unsafe fn text(text: *const c_char, name: &str) -> Result<String> {
    // SAFETY: the same requirement.
    Ok(String::from_utf8_lossy(unsafe { bytes(text, name) }?).into_owned())
}

pub unsafe fn path(path: *const c_char) -> Result<PathBuf> {
    // SAFETY: the same requirement.
    Ok(path_from(unsafe { bytes(path, "the file name") }?))
}

/// Refuses a null output. A call with several outputs checks them all before it writes any.
pub fn require<T>(output: *mut T) -> Result<()> {
    if output.is_null() { Err(null("an output pointer")) } else { Ok(()) }
}

pub unsafe fn put<T: Copy>(output: *mut T, value: T) -> Result<()> {
    // SAFETY: the same requirement.
    unsafe { fill(output, [value]) }
}

/// Writes `values` in order. The output may be null only if there are none.
pub unsafe fn fill<T: Copy>(output: *mut T, values: impl IntoIterator<Item = T>) -> Result<()> {
    for (at, value) in values.into_iter().enumerate() {
        require(output)?;
        // SAFETY: not null, so it has room for as many items as the header states.
        unsafe { output.add(at).write(value) };
    }
    Ok(())
}

/// Writes a pointer to a copy of each block, which the caller is to `free`. It writes all or none.
pub unsafe fn fill_with_blocks(output: *mut *mut f64, blocks: &[Vec<f64>]) -> Result<()> {
    require(output)?;
    // SAFETY: each copy has room for its block, and is either handed over or freed. `fill` has the same requirement.
    unsafe {
        let copies: Vec<*mut f64> = blocks.iter().map(|block| libc::malloc(size_of_val(&block[..])).cast()).collect();
        if copies.iter().any(|copy| copy.is_null()) {
            copies.iter().for_each(|copy| libc::free(copy.cast()));
            return Err(Kind::Memory.because(format!("there is no memory for {} blocks", blocks.len())));
        }
        copies.iter().zip(blocks).try_for_each(|(&copy, block)| fill(copy, block.iter().copied()))?;
        fill(output, copies)
    }
}

/// Writes a length as an `int`.
pub unsafe fn put_count(output: *mut c_int, count: usize) -> Result<()> {
    // SAFETY: the same requirement.
    unsafe { put(output, as_int(count)?) }
}

fn as_int(count: usize) -> Result<c_int> {
    c_int::try_from(count).map_err(|_| Kind::Unsupported.because(format!("{count} does not fit in an int")))
}

/// Writes sparse vectors in compressed form, without gaps.
pub unsafe fn fill_matrix<'a>(
    vectors: impl Iterator<Item = &'a [(usize, f64)]> + Clone,
    start: *mut c_int,
    index: *mut c_int,
    value: *mut f64,
) -> Result<()> {
    if as_int(vectors.clone().map(<[_]>::len).sum())? > 0 {
        require(index).and(require(value))?;
    }
    let ends = vectors.clone().scan(0, |end, vector| {
        *end += vector.len() as c_int;
        Some(*end)
    });
    // SAFETY: the same requirement.
    unsafe {
        fill(start, std::iter::once(0).chain(ends))?;
        fill(index, vectors.clone().flatten().map(|entry| entry.0 as c_int))?;
        fill(value, vectors.flatten().map(|entry| entry.1))
    }
}

/// The columns of a compressed matrix, as (row, value). Null `start` means no entries. `start` is read only as far as
/// the columns are taken, so a count that is refused for lack of memory reads nothing.
pub unsafe fn matrix_columns(
    start: *const c_int,
    index: *const c_int,
    value: *const f64,
    rows: usize,
) -> impl Fn(usize) -> Result<Vec<(usize, f64)>> {
    move |column| {
        if start.is_null() {
            return Ok(Vec::new());
        }
        // SAFETY: `start` has an item for each column, and one more.
        let (from, to) = unsafe { (start.add(column).read(), start.add(column + 1).read()) };
        if from < 0 || to < from || (to - from) as usize > rows {
            let message = format!("column {column} runs from entry {from} to {to}, which {rows} rows cannot explain");
            return Err(Kind::Argument.because(message));
        }
        if from < to && (index.is_null() || value.is_null()) {
            return Err(null("the matrix's index and value arrays"));
        }
        // SAFETY: `start` gives the extent of the other two arrays.
        unsafe { entries(index.wrapping_add(from as usize), value.wrapping_add(from as usize), (to - from) as usize) }
    }
}

/// Reads single items of an array that may be left out, in which case each is `default`.
pub unsafe fn or_default<T: Copy>(items: *const T, default: T) -> impl Fn(usize) -> T {
    // SAFETY: not null, so valid at every index that the call's counts cover.
    move |at| if items.is_null() { default } else { unsafe { items.add(at).read() } }
}

/// An array of texts.
pub unsafe fn texts<'a>(texts: *const *const c_char, count: c_int, name: &str) -> Result<Vec<&'a [u8]>> {
    /// More than any system passes to a program.
    const MOST_TEXTS: usize = 1 << 22;
    let count = natural(count, "the count")?;
    if count > MOST_TEXTS {
        return Err(Kind::Argument.because(format!("{name} cannot have {count} items")));
    }
    // SAFETY: the same requirement, for the array and for each text in it.
    unsafe { array(texts, count, name)?.iter().map(|&text| bytes(text, name)).collect() }
}

/// Blocks from `malloc` that the caller has handed over. A copy owns none.
#[derive(Default)]
pub struct Adopted(Vec<*mut c_void>);

impl Adopted {
    /// Each block must be null or from `malloc`, and freed by nobody else. One may be given twice.
    pub unsafe fn new(mut blocks: Vec<*mut c_void>) -> Self {
        blocks.sort_unstable();
        blocks.dedup();
        Self(blocks)
    }

    /// Gives up the blocks that `heir` owns too, as when the caller loads from the same arrays again.
    pub fn yield_to(&mut self, heir: &Adopted) {
        self.0.retain(|block| !heir.0.contains(block));
    }
}

impl Clone for Adopted {
    fn clone(&self) -> Self {
        Self::default()
    }
}

impl Drop for Adopted {
    fn drop(&mut self) {
        // SAFETY: see `new`.
        self.0.iter().for_each(|&block| unsafe { libc::free(block) });
    }
}
