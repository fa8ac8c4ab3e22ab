//! Exit codes, and messages on standard error.

use std::fmt::Display;
use std::io::{self, Write};

use counterpoint::format::FileError;
use counterpoint::{Status, certify};

#[derive(Clone, Copy, PartialEq)]
pub enum Exit {
    Success = 0,
    Failure = 1,
    BadInput = 2,
    StoppedEarly = 3,
    NoFront = 4,
}

impl From<Status> for Exit {
    fn from(status: Status) -> Self {
        match status {
            Status::Infeasible | Status::Unbounded => Self::NoFront,
            _ if status.stopped_early() => Self::StoppedEarly,
            _ => Self::Success,
        }
    }
}

pub struct Failure {
    exit: Exit,
    message: String,
}

impl Failure {
    pub fn usage(message: impl Display) -> Self {
        Self { exit: Exit::BadInput, message: message.to_string() }
    }

    pub fn failed(message: impl Display) -> Self {
        Self { exit: Exit::Failure, message: message.to_string() }
    }

    pub fn report(self) -> Exit {
        say(format_args!("error: {}", self.message));
        self.exit
    }
}

impl From<FileError> for Failure {
    fn from(error: FileError) -> Self {
        Self::usage(error)
    }
}

impl From<counterpoint::Error> for Failure {
    fn from(error: counterpoint::Error) -> Self {
        Self::usage(error)
    }
}

impl From<certify::Failure> for Failure {
    fn from(failure: certify::Failure) -> Self {
        match failure {
            certify::Failure::Refused(error) => error.into(),
            other => Self::failed(other),
        }
    }
}

/// Writes a line to standard error. If that is closed, there is nobody to tell.
pub fn say(message: impl Display) {
    let _ = io::stderr().write_all(format!("{message}\n").as_bytes());
}
