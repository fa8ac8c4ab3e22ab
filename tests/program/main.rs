//! The `counterpoint` program, run as a user runs it.
#![cfg(unix)]

mod certify;
mod check;
mod convert;
mod diagnose;
mod docs;
mod duals;
mod faces;
mod front_gap;
mod limits;
mod many;
mod methods;
mod overlay;
mod show;
mod solve;
mod starts;
mod survival;

use std::fs;
use std::path::{Path, PathBuf};
use std::process::{Command, Output, Stdio};

use serde_json::Value;
use tempfile::TempDir;

const PROGRAM: &str = env!("CARGO_BIN_EXE_counterpoint");
const ROOT: &str = env!("CARGO_MANIFEST_DIR");

/// Has the outcomes (11, -1), (10, -6), (7, -7) and (6, -12), of which the third is unsupported.
const SMALL: &str = "Maximize multi-objectives\n profit:\n 3 x + 2 y\n waste: Weight=-1\n x - 4 y\n\
                     Subject To\n labour: 2 x + y <= 7\n stock: x + 3 y <= 9\nGenerals\n x y\nEnd\n";
/// Has the segment from (0, 10) to just before (4, 6), and the outcome (4, 2).
const MIXED: &str = "Minimize\n a: x + 4 z\n b: 10 - x - 8 z\nSubject To\n x + 6 z <= 6\nBinaries\n z\nEnd\n";

/// A scratch folder, with the examples and the two models above in it.
struct Desk(TempDir);

#[derive(Debug)]
struct Ended {
    code: Option<i32>,
    out: String,
    err: String,
}

impl From<Output> for Ended {
    fn from(output: Output) -> Self {
        let text = |bytes| String::from_utf8(bytes).unwrap();
        Self { code: output.status.code(), out: text(output.stdout), err: text(output.stderr) }
    }
}

impl Ended {
    #[track_caller]
    fn with_code(self, code: i32) -> Self {
        assert_eq!(self.code, Some(code), "{}{}", self.out, self.err);
        self
    }

    fn json(&self) -> Value {
        serde_json::from_str(&self.out).unwrap()
    }
}

impl Desk {
    fn new() -> Self {
        let desk = Self(TempDir::new().unwrap());
        fs::create_dir(desk.path("examples")).unwrap();
        for example in fs::read_dir(Path::new(ROOT).join("examples")).unwrap().map(Result::unwrap) {
            if example.path().is_file() {
                fs::copy(example.path(), desk.path("examples").join(example.file_name())).unwrap();
            }
        }
        desk.write("small.lp", SMALL);
        desk.write("mixed.lp", MIXED);
        desk
    }

    fn path(&self, name: &str) -> PathBuf {
        self.0.path().join(name)
    }

    fn write(&self, name: &str, text: &str) {
        fs::write(self.path(name), text).unwrap();
    }

    fn read(&self, name: &str) -> String {
        fs::read_to_string(self.path(name)).unwrap()
    }

    /// The program itself, with no shell between. `arguments` are split at spaces.
    fn command(&self, arguments: &str) -> Command {
        let mut command = Command::new(PROGRAM);
        command.args(arguments.split(' ')).current_dir(&self.0);
        command.stdin(Stdio::null()).stdout(Stdio::piped()).stderr(Stdio::piped());
        command
    }

    #[track_caller]
    fn run(&self, arguments: &str, code: i32) -> Ended {
        Ended::from(self.command(arguments).output().unwrap()).with_code(code)
    }

    /// A shell line, with the program on its path.
    fn shell(&self, line: &str) -> Ended {
        let path = format!("{}:{}", Path::new(PROGRAM).parent().unwrap().display(), std::env::var("PATH").unwrap());
        Command::new("sh").args(["-c", line]).env("PATH", path).current_dir(&self.0).output().unwrap().into()
    }

    /// The run exits with 2, prints nothing, and names `cause`.
    #[track_caller]
    fn assert_refused(&self, arguments: &str, cause: &str) {
        let ended = self.run(arguments, 2);
        assert!(ended.out.is_empty() && ended.err.contains(cause), "{arguments}: {ended:?}");
    }
}

fn values(front: &Value) -> Vec<Vec<f64>> {
    let outcomes = front["outcomes"].as_array().unwrap().iter();
    outcomes.map(|outcome| serde_json::from_value(outcome["values"].clone()).unwrap()).collect()
}
