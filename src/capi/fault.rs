//! Why a call from C failed.

use crate::certify;
use crate::format::{FileError, FileErrorKind};
use crate::model::Error;

pub type Result<T> = std::result::Result<T, Fault>;

/// The class of a [`Fault`], which each interface turns into a code of its own.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Kind {
    Argument,
    Option,
    File,
    Content,
    Mismatch,
    Unsupported,
    NoResult,
    Busy,
    Memory,
    Internal,
    Callback,
}

#[derive(Clone, Debug)]
pub struct Fault {
    pub kind: Kind,
    pub message: String,
}

impl Kind {
    pub fn because(self, message: impl Into<String>) -> Fault {
        Fault { kind: self, message: message.into() }
    }
}

impl From<Error> for Fault {
    fn from(error: Error) -> Self {
        let kind = match error {
            Error::Model(_) => Kind::Argument,
            Error::Setting(_) => Kind::Option,
            Error::Mismatch(_) => Kind::Mismatch,
            Error::Unsupported(_) => Kind::Unsupported,
        };
        kind.because(error.to_string())
    }
}

impl From<FileError> for Fault {
    fn from(error: FileError) -> Self {
        let kind = match error.kind {
            FileErrorKind::Io => Kind::File,
            FileErrorKind::Content => Kind::Content,
            FileErrorKind::Mismatch => Kind::Mismatch,
        };
        kind.because(error.to_string())
    }
}

impl From<certify::Failure> for Fault {
    fn from(failure: certify::Failure) -> Self {
        match failure {
            certify::Failure::Refused(error) => error.into(),
            certify::Failure::Unwritable(error) => error.into(),
            certify::Failure::Invalid(_) => Kind::Internal.because(failure.to_string()),
        }
    }
}

/// The most columns, rows or entries that one call may ask for. An overcommitting system grants any allocation and
/// kills the process later, so a wild count has to be refused before it is tried.
const LARGEST_COUNT: usize = 500_000_000;

/// Makes room for `more` items, or says that there is none.
pub fn reserve<T>(items: &mut Vec<T>, more: usize, what: &str) -> Result<()> {
    if more <= LARGEST_COUNT && items.try_reserve(more).is_ok() {
        Ok(())
    } else {
        Err(Kind::Memory.because(format!("there is no memory for {more} {what}")))
    }
}

/// An empty list with room for `count` items.
pub fn room_for<T>(count: usize, what: &str) -> Result<Vec<T>> {
    let mut items = Vec::new();
    reserve(&mut items, count, what)?;
    Ok(items)
}
