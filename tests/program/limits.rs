//! The limits on time and memory hold from the first byte that is read to the last that is written.
#![cfg(target_os = "linux")]

use std::fmt::Write as _;
use std::io::Write as _;
use std::process::Stdio;

use crate::{Desk, Ended, SMALL};

/// Facility location with 135,000 nonzeros.
fn large_desk() -> Desk {
    let (customers, sites, mut rng) = (300, 150, fastrand::Rng::with_seed(1));
    let columns = (0..sites).flat_map(|site| (0..=customers).map(move |customer| format!("x{site}_{customer}")));
    let mut sum = || columns.clone().map(|column| format!("+ {} {column}\n", rng.u32(1..100))).collect::<String>();
    let mut text = format!("min\n a: {} b: {}st\n", sum(), sum());
    for customer in 1..=customers {
        (0..sites).for_each(|site| writeln!(text, " x{site}_{customer} - x{site}_0 <= 0").unwrap());
        writeln!(text, " {} = 1", (0..sites).map(|site| format!("+ x{site}_{customer} ")).collect::<String>()).unwrap();
    }
    let desk = Desk::new();
    desk.write("large.lp", &format!("{text}binaries\n {}\nend", Vec::from_iter(columns).join("\n ")));
    desk
}

/// The most memory that a run is seen to have held, in megabytes, and how it ended.
fn peak(desk: &Desk, arguments: &str) -> (f64, Ended) {
    let mut child = desk.command(arguments).stdout(Stdio::null()).spawn().unwrap();
    let (status, mut peak) = (format!("/proc/{}/status", child.id()), 0.0);
    while child.try_wait().unwrap().is_none() {
        let text = std::fs::read_to_string(&status).unwrap_or_default();
        let line = text.lines().find_map(|line| line.strip_prefix("VmHWM:")?.trim().strip_suffix(" kB"));
        peak = line.map_or(peak, |kilobytes| kilobytes.parse::<f64>().unwrap() / 1024.0);
        std::thread::sleep(std::time::Duration::from_millis(2));
    }
    (peak, child.wait_with_output().unwrap().into())
}

#[test]
fn a_large_model_stays_within_the_memory_limit_or_is_said_to_need_more() {
    let desk = large_desk();
    let cases = [(20, "reading the model alone needs more"), (70, "MB more than the limit"), (150, "node limit")];
    for (limit, said) in cases {
        let (peak, ended) = peak(&desk, &format!("solve large.lp --memory-limit {limit} --node-limit 1 --threads 8"));
        // How soon reading is stopped depends on the machine's load.
        let is_within = limit == 20 || (peak > 20.0 && peak <= f64::from(limit));
        assert!(is_within && ended.code == Some(3) && ended.err.contains(said), "{limit}: {peak}, {ended:?}");
    }
}

#[test]
fn a_long_front_is_written_within_the_memory_limit() {
    let desk = Desk::new();
    desk.write("two.lp", "min\n a: x\n b: -x\nbounds\n x <= 1e12\ngen\n x\nend");
    desk.write("three.lp", "min\n a: x\n b: y\n c: -x - y\nbounds\n x <= 1e6\n y <= 1e6\ngen\n x y\nend");
    for model in ["two.lp", "three.lp"] {
        let (peak, ended) =
            peak(&desk, &format!("solve {model} --memory-limit 50 --threads 1 -o front.json --report front.html"));
        assert!(peak > 20.0 && peak <= 50.0 && ended.err.contains("memory limit"), "{model}: {peak}, {ended:?}");
    }
}

#[test]
fn the_time_limit_ends_a_read_that_never_would() {
    let desk = Desk::new();
    desk.write("old.json", "an earlier front");
    for (flags, code) in [("--quiet", 3), ("--output old.json", 1)] {
        let mut child =
            desk.command(&format!("solve - --time-limit 0.1 {flags}")).stdin(Stdio::piped()).spawn().unwrap();
        let mut pipe = child.stdin.take().unwrap();
        pipe.write_all(&SMALL.as_bytes()[..20]).unwrap();
        let ended = Ended::from(child.wait_with_output().unwrap()).with_code(code);
        assert!(ended.out.is_empty() && ended.err.contains("time limit: reading the model"), "{ended:?}");
    }
    assert_eq!(desk.read("old.json"), "an earlier front");
}
