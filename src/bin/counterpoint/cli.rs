//! The command line and its help.

use std::path::{Path, PathBuf};

use clap::{Args, Parser, Subcommand, ValueEnum, ValueHint};
use counterpoint::Sense;
use counterpoint::format::{ModelFormat, plain_extension};

pub const EXAMPLES: &str = "\
Examples:
  counterpoint solve examples/energy.lp
  counterpoint solve examples/energy.lp --output front.json
  counterpoint show front.json --report front.html
  counterpoint show front.json --pick knee
  counterpoint check examples/energy.lp front.json
  counterpoint certify examples/energy.lp front.json --output front.proof
  counterpoint check examples/energy.lp front.json --certificate front.proof
  counterpoint describe examples/energy.lp
  counterpoint convert examples/energy.lp energy.mps.gz

Exit codes:
  0  done as asked
  1  failure, or a front that is wrong
  2  bad usage or input
  3  stopped early, with a partial front
  4  infeasible or unbounded";

pub const SOLVE_EXAMPLES: &str = "\
Examples:
  counterpoint solve examples/energy.lp --solutions
  counterpoint solve examples/energy.lp --format csv --plot front.svg
  counterpoint solve examples/energy.lp --objectives cost,land --sense min,min
  counterpoint solve examples/energy.lp --pick knee
  counterpoint solve examples/suppliers.lp --pick cost=330,risk=60
  counterpoint solve examples/energy.lp --max-outcomes 5
  counterpoint solve examples/energy.lp --front-gap 1%
  counterpoint solve examples/energy.lp --method weighted-sum --weights 10,1
  counterpoint solve examples/energy.lp --time-limit 3600 --checkpoint run.json";

const METHODS: [&str; 9] = [
    "triangles",
    "chebyshev",
    "epsilon",
    "supported",
    "bisection",
    "weighted-sum",
    "weighted-chebyshev",
    "lexicographic",
    "single",
];

/// The exact Pareto front of an integer program with two or more objectives
#[derive(Parser)]
#[command(name = "counterpoint", version, after_help = EXAMPLES)]
pub struct Cli {
    #[command(subcommand)]
    pub command: Command,
}

#[derive(Subcommand)]
pub enum Command {
    /// Find the front of a model
    #[command(after_help = SOLVE_EXAMPLES)]
    Solve(Box<SolveArguments>),
    /// Print, plot or report a saved front, pick a plan from it, or overlay several
    Show(ShowArguments),
    /// Verify a saved front against its model, without trusting the run
    Check(CheckArguments),
    /// Prove that nothing lies beyond a saved front, in a certificate that is checked in exact arithmetic
    Certify(CertifyArguments),
    /// Print a model's sizes, objectives and ranges of numbers, with warnings
    Describe(ModelArguments),
    /// Write a model as MPS, LP or MathOptFormat
    Convert(ConvertArguments),
    /// Print a completion script for a shell
    Completions {
        /// The shell
        shell: clap_complete::Shell,
    },
    /// Print the manual page, in roff
    Man,
}

#[derive(Args)]
pub struct SolveArguments {
    #[command(flatten)]
    pub model: ModelArguments,
    /// Print one plan in place of the front: knee, its number, or OBJECTIVE=VALUE,... for the best within those limits
    #[arg(long, value_name = "POINT", help_heading = "Output")]
    pub pick: Option<String>,
    /// Save the picked plan's duals as CSV, in units of the first objective and with its integer columns fixed
    #[arg(long, value_name = "FILE", value_hint = ValueHint::FilePath, requires = "pick", help_heading = "Output")]
    pub duals: Option<PathBuf>,
    /// If the model is infeasible or unbounded, save its whole conflict or ray as text
    #[arg(long, value_name = "FILE", value_hint = ValueHint::FilePath, help_heading = "Output")]
    pub conflict: Option<PathBuf>,
    #[command(flatten)]
    pub output: OutputArguments,
    #[command(flatten)]
    pub method: MethodArguments,
    #[command(flatten)]
    pub limits: LimitArguments,
    #[command(flatten)]
    pub search: SearchArguments,
}

#[derive(Args)]
pub struct ShowArguments {
    /// The JSON that solve wrote, or - for standard input; several are overlaid
    #[arg(value_name = "FRONT", required = true, value_hint = ValueHint::FilePath)]
    pub fronts: Vec<PathBuf>,
    /// Print one plan: knee, a number from the table, or OBJECTIVE=VALUE,... for the best within those limits
    #[arg(long, value_name = "POINT", conflicts_with_all = ["output", "plot", "report"])]
    pub pick: Option<String>,
    #[command(flatten)]
    pub output: OutputArguments,
}

#[derive(Args)]
pub struct CheckArguments {
    #[command(flatten)]
    pub model: ModelArguments,
    /// The JSON that solve wrote, or - for standard input
    #[arg(value_hint = ValueHint::FilePath)]
    pub front: PathBuf,
    /// Also search every gap for an outcome that is missing
    #[arg(long, help_heading = "Check")]
    pub complete: bool,
    /// The engine that searches the gaps [default: the one that did not find the front]
    #[arg(long, value_parser = ["cbc", "native"], requires = "complete", help_heading = "Check")]
    pub engine: Option<String>,
    /// Give up the search after this long
    #[arg(long, value_name = "SECONDS", requires = "complete", help_heading = "Check")]
    pub time_limit: Option<String>,
    /// Verify this proof from certify, in exact arithmetic
    #[arg(long, value_name = "FILE", value_hint = ValueHint::FilePath, conflicts_with = "complete", help_heading = "Check")]
    pub certificate: Option<PathBuf>,
}

#[derive(Args)]
pub struct CertifyArguments {
    #[command(flatten)]
    pub model: ModelArguments,
    /// The JSON that solve wrote, or - for standard input
    #[arg(value_hint = ValueHint::FilePath)]
    pub front: PathBuf,
    /// Save the certificate; it is compressed for .gz or .bz2
    #[arg(short, long, value_name = "FILE", value_hint = ValueHint::FilePath, help_heading = "Certificate")]
    pub output: Option<PathBuf>,
    /// Export the proof of each gap as a VIPR 1.0 file
    #[arg(long, value_name = "FOLDER", value_hint = ValueHint::DirPath, help_heading = "Certificate")]
    pub vipr: Option<PathBuf>,
    /// Worker threads [default: 0, one for each core]
    #[arg(long, value_name = "N", help_heading = "Certificate")]
    pub threads: Option<String>,
    /// Give up the gaps that are left after this long
    #[arg(long, value_name = "SECONDS", help_heading = "Certificate")]
    pub time_limit: Option<String>,
}

#[derive(Args)]
pub struct ConvertArguments {
    #[command(flatten)]
    pub model: ModelArguments,
    /// The file to write (.mps, .mop, .lp or .mof.json, then .gz or .bz2 if wanted), or - for standard output
    #[arg(value_name = "OUT", value_hint = ValueHint::FilePath)]
    pub target: PathBuf,
    /// The format to write [default: by the name of OUT]
    #[arg(long, value_name = "FORMAT")]
    pub to: Option<Language>,
}

#[derive(Args)]
pub struct ModelArguments {
    /// An MPS, LP, MathOptFormat or GMPL file, plain, gzip or bzip2, or - for standard input
    #[arg(value_name = "MODEL", value_hint = ValueHint::FilePath)]
    pub path: PathBuf,
    /// The rows to take as objectives, by name or by number from 1; constraints count too
    #[arg(long, value_name = "A,B,...", help_heading = "Model")]
    pub objectives: Option<String>,
    /// Make the rows that --objectives picks objectives only, and no longer constraints
    #[arg(long, requires = "objectives", help_heading = "Model")]
    pub drop_objective_rows: bool,
    /// Override the senses: one for each objective, or one for all
    #[arg(long, value_name = "SENSE", value_delimiter = ',', ignore_case = true, help_heading = "Model")]
    pub sense: Vec<Direction>,
    /// The model's format [default: by its name, then its content]
    #[arg(long, value_name = "FORMAT", help_heading = "Model")]
    pub from: Option<InputLanguage>,
    /// The data of a GMPL model, in place of its own data section; repeatable
    #[arg(long, value_name = "FILE", value_hint = ValueHint::FilePath, help_heading = "Model")]
    pub data: Vec<PathBuf>,
}

#[derive(Args)]
#[command(next_help_heading = "Output")]
pub struct OutputArguments {
    /// What to print on standard output [default: table]
    #[arg(short, long)]
    pub format: Option<Format>,
    /// Add the solutions to a table or CSV; JSON always has them
    #[arg(long)]
    pub solutions: bool,
    /// Also save the front: as JSON for .json, CSV for .csv, a table for .txt
    #[arg(short, long, value_name = "FILE", value_hint = ValueHint::FilePath)]
    pub output: Option<PathBuf>,
    /// Draw the front as SVG
    #[arg(long, value_name = "FILE", value_hint = ValueHint::FilePath)]
    pub plot: Option<PathBuf>,
    /// Write an HTML page on which to explore the front, offline
    #[arg(long, value_name = "FILE", value_hint = ValueHint::FilePath)]
    pub report: Option<PathBuf>,
    /// No progress bar or summary, even on a terminal
    #[arg(short, long)]
    pub quiet: bool,
}

/// Values stay text here, because the library checks each setting by its name.
#[derive(Args)]
#[command(next_help_heading = "Method", allow_negative_numbers = true)]
pub struct MethodArguments {
    /// What to find, and how [default: triangles, or chebyshev on Cbc]
    #[arg(long, value_parser = METHODS)]
    pub method: Option<String>,
    /// The solver of subproblems [default: auto]
    #[arg(long, value_parser = ["auto", "native", "cbc"])]
    pub engine: Option<String>,
    /// Worker threads [default: 0, one for each core]
    #[arg(long, value_name = "N")]
    pub threads: Option<String>,
    /// For a linear program with three objectives or more: give the front's vertices and faces, exactly or to --front-gap
    #[arg(long)]
    pub faces: bool,
    /// Find at most N proven outcomes, spread over the front
    #[arg(long, value_name = "N")]
    pub max_outcomes: Option<String>,
    /// Find enough outcomes that every other is within this fraction of each objective's range of one
    #[arg(long, value_name = "EPS")]
    pub coverage: Option<String>,
    /// Report outcomes closer than this in every objective as one
    #[arg(long, value_name = "DISTANCE")]
    pub merge_tolerance: Option<String>,
    /// For bisection: stop at weight intervals narrower than this [default: 0.01]
    #[arg(long, value_name = "WIDTH")]
    pub bisection_width: Option<String>,
    /// For weighted-sum and weighted-chebyshev: a weight for each objective [default: equal]
    #[arg(long, value_name = "A,B,...")]
    pub weights: Option<String>,
    /// For lexicographic and single: the objective to take first, by name or number [default: 1]
    #[arg(long, value_name = "OBJECTIVE")]
    pub primary: Option<String>,
    /// How a Chebyshev solve avoids weakly dominated outcomes [default: cuts]
    #[arg(long, value_name = "WAY", value_parser = ["cuts", "perturbation"])]
    pub tie_break: Option<String>,
    /// The weight of the perturbation [default: one too small to hide an outcome]
    #[arg(long)]
    pub rho: Option<String>,
    /// The order in which pairs of neighbours are taken [default: fifo]
    #[arg(long, value_name = "ORDER", value_parser = ["fifo", "lifo"])]
    pub search_order: Option<String>,
    /// Start each subproblem cold, without earlier bases and cuts
    #[arg(long)]
    pub no_warm_start: bool,
}

#[derive(Args)]
#[command(next_help_heading = "Limits")]
pub struct LimitArguments {
    /// Stop after this long, with a partial front; 90m and 2h work too
    #[arg(long, value_name = "SECONDS")]
    pub time_limit: Option<String>,
    /// Stop after this many tree nodes
    #[arg(long, value_name = "N")]
    pub node_limit: Option<String>,
    /// Stop before the run takes more than this much memory; 4G works too
    #[arg(long, value_name = "MEGABYTES")]
    pub memory_limit: Option<String>,
    /// Save the run's state here at intervals, and resume from it if it exists
    #[arg(long, value_name = "FILE", value_hint = ValueHint::FilePath)]
    pub checkpoint: Option<PathBuf>,
    /// The time between checkpoints [default: 30]
    #[arg(long, value_name = "SECONDS", requires = "checkpoint", value_parser = interval)]
    pub checkpoint_interval: Option<std::time::Duration>,
    /// Stop once any plan not found is proven at most this fraction better than a found one, such as 0.01 or 1%
    #[arg(long, value_name = "G", allow_negative_numbers = true)]
    pub front_gap: Option<String>,
    /// Search only within these limits: OBJECTIVE=VALUE, or OBJECTIVE=+20% for at most that much worse than its best
    #[arg(long, value_name = "LIMIT,...")]
    pub limit: Vec<String>,
    /// For one objective: stop at this relative gap between the value and the bound
    #[arg(long, value_name = "SHARE")]
    pub gap_limit: Option<String>,
    /// For one objective: stop at the first solution
    #[arg(long)]
    pub first_feasible: bool,
    /// For one objective: accept only values better than this
    #[arg(long, value_name = "VALUE")]
    pub cutoff: Option<String>,
}

#[derive(Args)]
#[command(next_help_heading = "Search")]
pub struct SearchArguments {
    /// Start from known plans, repaired if need be: a saved front, even of a changed model, .sol or CSV; repeatable
    #[arg(long, value_name = "FILE", value_hint = ValueHint::FilePath)]
    pub start: Vec<PathBuf>,
    /// Print a search log on standard error, in place of the progress bar
    #[arg(short, long)]
    pub verbose: bool,
    /// End with a table of calls, successes, work and time for each part of the engine, on standard error
    #[arg(long)]
    pub statistics: bool,
    /// Turn off these parts of the engine; a wrong name lists them all
    #[arg(long, value_name = "PART,...")]
    pub disable: Option<String>,
    /// Vary the engine's arbitrary choices, which changes its path but not the outcomes [default: 0]
    #[arg(long, value_name = "N")]
    pub seed: Option<String>,
    /// For benchmarks: set numbers that steer the search
    #[arg(long, hide = true, value_name = "NAME=VALUE,...")]
    pub tune: Option<String>,
}

fn interval(text: &str) -> Result<std::time::Duration, &'static str> {
    let seconds = text.parse().ok().filter(|seconds| (0.0..=1e9).contains(seconds));
    seconds.map(std::time::Duration::from_secs_f64).ok_or("expected a number of seconds from 0 to 1e9")
}

#[derive(Clone, Copy, PartialEq, ValueEnum)]
pub enum Format {
    Table,
    Csv,
    Json,
}

#[derive(Clone, Copy, ValueEnum)]
pub enum Language {
    Mps,
    Lp,
    Mof,
}

#[derive(Clone, Copy, ValueEnum)]
pub enum InputLanguage {
    Mps,
    Lp,
    Mof,
    Gmpl,
}

#[derive(Clone, Copy, ValueEnum)]
pub enum Direction {
    #[value(aliases = ["minimize", "minimise"])]
    Min,
    #[value(aliases = ["maximize", "maximise"])]
    Max,
}

impl From<Language> for ModelFormat {
    fn from(language: Language) -> Self {
        match language {
            Language::Mps => Self::Mps,
            Language::Lp => Self::Lp,
            Language::Mof => Self::Mof,
        }
    }
}

impl From<InputLanguage> for ModelFormat {
    fn from(language: InputLanguage) -> Self {
        match language {
            InputLanguage::Mps => Self::Mps,
            InputLanguage::Lp => Self::Lp,
            InputLanguage::Mof => Self::Mof,
            InputLanguage::Gmpl => Self::Gmpl,
        }
    }
}

impl From<Direction> for Sense {
    fn from(direction: Direction) -> Self {
        match direction {
            Direction::Min => Self::Minimise,
            Direction::Max => Self::Maximise,
        }
    }
}

impl ModelArguments {
    pub fn files(&self) -> impl Iterator<Item = &Path> {
        std::iter::once(&self.path).chain(&self.data).map(PathBuf::as_path)
    }
}

impl OutputArguments {
    /// The format of a saved file: by its name, then as on standard output, then the one that loses nothing.
    pub fn format_of(&self, path: &Path) -> Format {
        match plain_extension(path).as_deref() {
            Some("json") => Format::Json,
            Some("csv") => Format::Csv,
            Some("txt") => Format::Table,
            _ => self.format.unwrap_or(Format::Json),
        }
    }
}
