//! The text of a proof. Each subtree that a thread takes has a script of its own, and they are joined at the end.

use std::fmt::Display;
use std::io::{self, BufReader, Read, Seek, SeekFrom, Write};
use std::ops::Range;
use std::sync::{Mutex, MutexGuard};

use tempfile::SpooledTempFile;

use super::node::Bound;
use crate::certify::numbers::{EXACT, integer};
use crate::engine::lock;
use crate::lp::Entry;

/// A larger proof moves to a temporary file.
const MOST_HELD: usize = 64 << 20;
const CHUNK: usize = 1 << 18;

/// The text of all scripts, in the order in which it was written.
pub struct Spool(Mutex<SpooledTempFile>);

impl Spool {
    pub fn new() -> Self {
        Self(Mutex::new(SpooledTempFile::new(MOST_HELD)))
    }

    fn file(&self) -> MutexGuard<'_, SpooledTempFile> {
        lock(&self.0)
    }

    fn append(&self, text: &[u8]) -> io::Result<Range<u64>> {
        let mut file = self.file();
        let start = file.seek(SeekFrom::End(0))?;
        file.write_all(text).map(|()| start..start + text.len() as u64)
    }
}

#[derive(Clone)]
pub enum Part {
    Text(Range<u64>),
    /// The whole script of another job.
    Job(usize),
}

/// A place in a script to go back to.
#[derive(Clone, Copy)]
pub struct Mark {
    parts: usize,
    text: usize,
}

#[derive(Clone, Default)]
pub struct Script {
    parts: Vec<Part>,
    /// What is not yet in the spool.
    text: Vec<u8>,
}

impl Script {
    pub fn word(&mut self, word: &str) -> &mut Self {
        self.text.extend_from_slice(word.as_bytes());
        self
    }

    fn digits(&mut self, value: impl itoa::Integer) -> &mut Self {
        self.word(itoa::Buffer::new().format(value))
    }

    pub fn integer(&mut self, value: f64) -> &mut Self {
        if value.abs() < EXACT { self.digits(value as i64) } else { self.word(&integer(value).to_string()) }
    }

    pub fn indices(&mut self, indices: &[usize]) -> &mut Self {
        indices.iter().fold(self, |script, &index| script.word(" ").digits(index))
    }

    pub fn terms(&mut self, terms: &[Entry]) -> &mut Self {
        terms.iter().fold(self, |script, &(index, value)| script.word(" ").digits(index).word(":").integer(value))
    }

    pub fn long_terms(&mut self, terms: &[(usize, impl Display)]) -> &mut Self {
        terms.iter().fold(self, |script, (index, value)| script.word(&format!(" {index}:{value}")))
    }

    pub fn bounds(&mut self, bounds: &[Bound]) -> &mut Self {
        let sign = |bound: &Bound| [">=", "<="][bound.side];
        bounds
            .iter()
            .fold(self, |script, bound| script.word(" ").digits(bound.column).word(sign(bound)).integer(bound.value))
    }

    pub fn end_line(&mut self) {
        self.text.push(b'\n');
    }

    pub fn mark(&self) -> Mark {
        Mark { parts: self.parts.len(), text: self.text.len() }
    }

    pub fn rewind(&mut self, mark: Mark) {
        if let Some(Part::Text(range)) = self.parts.get_mut(mark.parts) {
            range.end = range.start + mark.text as u64;
            self.parts.truncate(mark.parts + 1);
            self.text.clear();
        } else {
            self.text.truncate(mark.text);
        }
    }

    fn flush(&mut self, spool: &Spool) -> io::Result<()> {
        self.parts.push(Part::Text(spool.append(&self.text)?));
        self.text.clear();
        Ok(())
    }

    pub fn flush_if_long(&mut self, spool: &Spool) -> io::Result<()> {
        if self.text.len() > CHUNK { self.flush(spool) } else { Ok(()) }
    }

    pub fn insert_job(&mut self, job: usize, spool: &Spool) -> io::Result<()> {
        self.flush(spool).map(|()| self.parts.push(Part::Job(job)))
    }

    pub fn finish(mut self, spool: &Spool) -> io::Result<Vec<Part>> {
        self.flush(spool).map(|()| self.parts)
    }
}

/// A whole proof.
pub struct Text {
    spool: Spool,
    ranges: Vec<Range<u64>>,
}

impl Text {
    /// `scripts` are by job, and the first is the root's.
    pub fn join(spool: Spool, scripts: &[Vec<Part>]) -> Self {
        let (mut ranges, mut due) = (Vec::new(), vec![&Part::Job(0)]);
        while let Some(part) = due.pop() {
            match part {
                Part::Text(range) => ranges.extend((!range.is_empty()).then(|| range.clone())),
                Part::Job(job) => due.extend(scripts[*job].iter().rev()),
            }
        }
        Self { spool, ranges }
    }

    pub fn reader(&self) -> BufReader<impl Read> {
        BufReader::with_capacity(CHUNK, Reader { spool: &self.spool, range: 0..0, rest: self.ranges.iter() })
    }
}

struct Reader<'a> {
    spool: &'a Spool,
    range: Range<u64>,
    rest: std::slice::Iter<'a, Range<u64>>,
}

impl Read for Reader<'_> {
    fn read(&mut self, buffer: &mut [u8]) -> io::Result<usize> {
        if self.range.is_empty() {
            self.range = self.rest.next().cloned().unwrap_or_default();
        }
        let (mut file, count) = (self.spool.file(), buffer.len().min((self.range.end - self.range.start) as usize));
        file.seek(SeekFrom::Start(self.range.start))?;
        file.read_exact(&mut buffer[..count])?;
        self.range.start += count as u64;
        Ok(count)
    }
}
