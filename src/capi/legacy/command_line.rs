//! SYMPHONY's command-line flags.

use super::console::print;
use super::report::banner;
use super::{Legacy, Source};
use crate::capi::fault::{Kind, Result};
use crate::system::paths::path_from;

const USAGE: &str = "\
Usage: symphony -F MODEL.mps | -L MODEL.lp | -F MODEL.mod -D DATA [OPTION]...

A model with two objectives (an LP or GMPL file, or an MPS file named *.mop) gets its Pareto front.

  -F FILE     read an MPS file
  -L FILE     read an LP file
  -D FILE     read this data, and the file of -F as a GMPL model; needs GLPK
  -f FILE     read parameters, one 'name value' a line; flags override them
  -t SECONDS  time limit
  -n NODES    node limit
  -g PERCENT  stop at this gap
  -d          stop at the first solution
  -u VALUE    accept only values below this, in minimisation sign
  -p THREADS  threads to use
  -v LEVEL    verbosity, from -2 (silent); the default is 0
  -T FOLDER   solve the MIPLIB 3 files there, and compare with the optimum that each states
  -h          print this text

Accepted, each with a value, but without effect: -a -b -c -e -i -j -k -l -m -o -q -r -s -w -z
";

/// The flags that take a value and set a parameter.
const PARAMETER_FLAGS: [(u8, &str); 20] = [
    (b'a', "do_primal_heuristic"),
    (b'b', "should_use_rel_br"),
    (b'c', "compare_candidates_default"),
    (b'e', "prep_level"),
    (b'g', "gap_limit"),
    (b'i', "max_presolve_iter"),
    (b'j', "generate_cgl_cuts"),
    (b'k', "node_selection_rule"),
    (b'l', "limit_strong_branching_time"),
    (b'm', "max_cut_num_per_iter"),
    (b'n', "node_limit"),
    (b'p', "max_active_nodes"),
    (b'q', "do_reduced_cost_fixing"),
    (b'r', "tighten_root_bounds"),
    (b's', "strong_branching_cand_num"),
    (b't', "time_limit"),
    (b'u', "upper_bound"),
    (b'v', "verbosity"),
    (b'w', "use_hot_starts"),
    (b'z', "diving_threshold"),
];

fn parameter_of(flag: u8) -> Option<&'static str> {
    PARAMETER_FLAGS.iter().find(|entry| entry.0 == flag).map(|entry| entry.1)
}

/// The flags as (letter, value), after printing what any of them asks for.
fn scan<'a>(arguments: &[&'a [u8]]) -> Vec<(u8, &'a [u8])> {
    let mut flags = Vec::new();
    let mut words = arguments.iter().copied().skip(1);
    while let Some(word) = words.next() {
        match *word {
            [b'-', b'-', ..] if word == b"--version" => print(&banner()),
            [b'-', b'-', ..] if word == b"--args" => {
                let all = String::from_utf8_lossy(&arguments.join(&b' ')).into_owned();
                print(&format!("SYMPHONY was called with the following arguments:\n{all}\n\n"));
            }
            [b'-', b'-', ..] if word == b"--help" => print(USAGE),
            [b'-', b'h' | b'H'] => print(USAGE),
            [b'-', b'd', ..] => flags.push((b'd', &b"1"[..])),
            [b'-', flag, ..] if b"FLDTfo".contains(&flag) || parameter_of(flag).is_some() => match words.next() {
                Some(value) => flags.push((flag, value)),
                None => print(&format!("Warning: Missing argument to command-line switch -{}\n", flag as char)),
            },
            _ => {}
        }
    }
    flags
}

impl Legacy {
    /// Applies every good flag, because few callers look at the result, and then reports the first bad one.
    pub fn parse_command_line(&mut self, arguments: &[&[u8]]) -> Result<()> {
        if arguments.len() < 2 {
            print(USAGE);
        }
        let mut flags = scan(arguments);
        // Parameter files come first, so that flags override them. Data turns the model before it into GMPL.
        flags.sort_by_key(|&(flag, _)| (flag != b'f', flag == b'D'));
        let mut result = Ok(());
        for (flag, value) in flags {
            result = result.and(self.apply_flag(flag, value));
        }
        result.inspect_err(|fault| self.say(-1, &format!("Error: {}", fault.message)))
    }

    fn apply_flag(&mut self, flag: u8, value: &[u8]) -> Result<()> {
        match (flag, parameter_of(flag)) {
            (b'F', _) => self.source = Some((Source::Mps, path_from(value))),
            (b'L', _) => self.source = Some((Source::Lp, path_from(value))),
            (b'D', _) => {
                let model = self.source.take().unwrap_or_default().1;
                self.source = Some((Source::Gmpl { data: Some(path_from(value)) }, model));
            }
            (b'T', _) => {
                self.test_directory = Some(path_from(value));
                self.parameters.set("test", "1")?;
            }
            (b'f', _) => self.parameters.read(&path_from(value))?,
            (b'd', _) => self.parameters.set("find_first_feasible", "1")?,
            (_, Some(name)) => (self.parameters.set(name, &String::from_utf8_lossy(value)))
                .map_err(|fault| Kind::Option.because(format!("-{}: {}", flag as char, fault.message)))?,
            (_, None) => {}
        }
        Ok(())
    }
}
