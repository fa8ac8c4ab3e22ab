//! Signals, limits, checkpoints and full disks lose nothing.

use std::fmt::Write as _;
use std::fs;
use std::process::Child;
use std::thread::sleep;
use std::time::Duration;

use serde_json::Value;

use crate::{Desk, Ended, SMALL, values};

/// Its front has a million million outcomes, so a run ends only when something stops it.
const ENDLESS: &str = "min\n a: x\n b: -x\nbounds\n x <= 1e12\ngen\n x\nend";

fn endless_desk() -> Desk {
    let desk = Desk::new();
    desk.write("endless.lp", ENDLESS);
    desk
}

/// A knapsack with four rows, which takes many nodes.
fn knapsack_desk() -> Desk {
    const ITEMS: usize = 100;
    let mut rng = fastrand::Rng::with_seed(1);
    let mut sum = || (0..ITEMS).map(|item| format!("+ {} x{item} ", rng.u32(10..100))).collect::<String>();
    let mut text = format!("max\n a: {}\n b: {}\nst\n", sum(), sum());
    (0..4).for_each(|_| writeln!(text, " {} <= {}", sum(), 27 * ITEMS).unwrap());
    text += "binaries\n";
    (0..ITEMS).for_each(|item| writeln!(text, " x{item}").unwrap());
    let desk = Desk::new();
    desk.write("knapsack.lp", &(text + "end"));
    desk
}

/// Starts a run with no end, and waits until it has saved some outcomes in `state.json`.
fn start_endless(desk: &Desk, flags: &str) -> Child {
    let arguments = format!("solve endless.lp --checkpoint state.json --checkpoint-interval 0.01 {flags}");
    let mut child = desk.command(&arguments).spawn().unwrap();
    while !fs::read_to_string(desk.path("state.json")).is_ok_and(|state| state.contains("\"values\"")) {
        assert!(child.try_wait().unwrap().is_none(), "the run ended by itself");
        sleep(Duration::from_millis(2));
    }
    child
}

fn stop(desk: &Desk, child: Child, signal: &str) -> Ended {
    desk.shell(&format!("kill -{signal} {}", child.id())).with_code(0);
    child.wait_with_output().unwrap().into()
}

fn saved(desk: &Desk, name: &str) -> Value {
    serde_json::from_str(&desk.read(name)).unwrap()
}

#[test]
fn a_signal_prints_and_saves_the_partial_front() {
    for signal in ["INT", "TERM"] {
        let desk = endless_desk();
        let child = start_endless(&desk, "--format json --output front.json");
        let front = stop(&desk, child, signal).with_code(3).json();
        assert!(front["status"] == "cancelled" && !values(&front).is_empty() && front["open_regions"][0].is_object());
        assert!(saved(&desk, "front.json") == front && saved(&desk, "state.json") == front);
    }
}

#[test]
fn every_limit_stops_an_endless_front() {
    let desk = endless_desk();
    for (flag, status) in
        [("time-limit 0.002m", "time_limit"), ("node-limit 50", "node_limit"), ("memory-limit 2MB", "memory_limit")]
    {
        let ended = desk.run(&format!("solve endless.lp --format json --{flag}"), 3);
        assert!(ended.json()["status"] == status && ended.err.contains("Stopped by the"), "{}", ended.err);
    }
}

#[test]
fn a_run_resumes_without_redoing_what_is_closed() {
    let desk = knapsack_desk();
    let solve = "solve knapsack.lp --format json --threads 1";
    let whole = desk.run(solve, 0).json();
    let limit = whole["statistics"]["nodes"].as_u64().unwrap() / 2;
    let resume = format!("{solve} --checkpoint state.json --node-limit {limit}");
    desk.run(&resume, 3);
    // No run has enough nodes for the whole front, so it ends only if they add up.
    let runs = (0..10).map(|_| Ended::from(desk.command(&resume).output().unwrap()));
    let last = runs.into_iter().find(|ended| ended.code != Some(3)).expect("the runs make progress").with_code(0);
    assert_eq!(values(&last.json()), values(&whole));
    assert_eq!(values(&desk.run(&format!("{solve} --checkpoint state.json --node-limit 0"), 0).json()), values(&whole));
}

#[test]
fn a_kill_leaves_a_partial_front_to_resume() {
    let desk = endless_desk();
    assert_eq!(stop(&desk, start_endless(&desk, "--quiet"), "KILL").code, None);
    let left = saved(&desk, "state.json");
    let resumed = desk.run("solve endless.lp --format json --checkpoint state.json --node-limit 0", 3).json();
    assert!(left["status"] == "partial" && !values(&left).is_empty());
    assert_eq!(values(&resumed), values(&left));
}

#[test]
fn fifty_kills_at_random_moments_lose_nothing() {
    let (desk, mut rng) = (knapsack_desk(), fastrand::Rng::with_seed(9));
    let whole = desk.run("solve knapsack.lp --format json", 0).json();
    let (mut longest_wait, whole) = (whole["statistics"]["seconds"].as_f64().unwrap() / 4.0, values(&whole));
    let solve = "solve knapsack.lp --format csv --output front.json --checkpoint state.json --checkpoint-interval 0";
    let mut kills = 0;
    while kills < 50 {
        let mut child = desk.command(solve).spawn().unwrap();
        // On any machine, at least every second kill leaves a checkpoint for the next run to take up.
        while kills % 2 == 1 && !desk.path("state.json").exists() && child.try_wait().unwrap().is_none() {
            sleep(Duration::from_millis(1));
        }
        sleep(Duration::from_secs_f64(rng.f64() * longest_wait));
        child.kill().unwrap();
        let ended = Ended::from(child.wait_with_output().unwrap());
        if ended.code.is_none() {
            kills += 1;
        } else {
            ended.with_code(0);
            assert_eq!(values(&saved(&desk, "front.json")), whole);
            fs::remove_file(desk.path("state.json")).unwrap();
            // The first run may have been slow, and the kills must come in time.
            longest_wait *= 0.9;
        }
    }
    desk.run(solve, 0);
    assert_eq!(values(&saved(&desk, "front.json")), whole);
}

#[test]
fn a_foreign_damaged_or_newer_checkpoint_is_refused_and_kept() {
    let desk = Desk::new();
    desk.run("solve small.lp --checkpoint state.json", 0);
    let state = desk.read("state.json");
    let cases = [
        ("--sense max", state.clone(), "another model"),
        ("--quiet", state[..state.len() / 2].into(), "damaged"),
        ("--quiet", state.replace("[7, -7]", "[7, -8]"), "damaged"),
        ("--quiet", state.replace("\"version\": 1", "\"version\": 6"), "newer"),
        ("--quiet", "my notes".into(), "not a saved front"),
    ];
    for (flag, text, cause) in cases {
        desk.write("state.json", &text);
        desk.assert_refused(&format!("solve small.lp --checkpoint state.json {flag}"), cause);
        assert_eq!(desk.read("state.json"), text);
    }
}

#[test]
fn a_run_that_asks_for_less_leaves_the_checkpoint_whole() {
    let desk = Desk::new();
    desk.run("solve small.lp --checkpoint state.json", 0);
    for flags in ["--method supported", "--max-outcomes 2", "--method lexicographic"] {
        desk.run(&format!("solve small.lp --checkpoint state.json {flags}"), 0);
        assert_eq!(desk.run("show state.json", 0).out, desk.run("solve small.lp", 0).out, "{flags}");
    }
}

#[test]
fn the_stored_checkpoint_of_version_1_still_resumes() {
    let desk = Desk::new();
    desk.write("state.json", include_str!("checkpoint-v1.json"));
    assert_eq!(desk.run("solve small.lp --checkpoint state.json", 0).out, desk.run("solve small.lp", 0).out);
}

#[test]
fn a_path_that_cannot_be_written_is_reported_before_the_solve() {
    let desk = endless_desk();
    for flag in ["output", "checkpoint", "plot", "report"] {
        for path in ["missing/file", "examples", "small.lp/file"] {
            desk.assert_refused(&format!("solve endless.lp --{flag} {path}"), &format!("{path}: cannot"));
        }
    }
    desk.assert_refused("solve small.lp --output ./small.lp", "overwrite");
    assert_eq!(desk.read("small.lp"), SMALL);
}

#[test]
fn if_the_disk_fills_up_the_front_is_printed_and_the_old_file_stays() {
    let desk = Desk::new();
    let whole = values(&desk.run("solve examples/energy.lp --format json", 0).json());
    desk.write("front.json", "old");
    // A limit on file size fails a write part of the way through, as a full disk does.
    let flags = "--output front.json --checkpoint state.json --checkpoint-interval 0";
    let ended = desk.shell(&format!("ulimit -f 2; counterpoint solve examples/energy.lp {flags}")).with_code(1);
    assert!(ended.err.contains("front.json: cannot write") && ended.err.contains("state.json: cannot write"));
    assert_eq!((values(&ended.json()), desk.read("front.json")), (whole, "old".into()));
    assert!(!desk.path(".front.json.part").exists());
}

#[test]
#[cfg(target_os = "linux")]
fn a_full_device_is_a_failure_that_loses_nothing() {
    let desk = Desk::new();
    let ended = desk.run("solve small.lp --output /dev/full", 1);
    assert!(ended.err.contains("No space left") && values(&ended.json()).len() == 4);
    let ended = desk.shell("counterpoint solve small.lp --output front.json > /dev/full").with_code(1);
    assert!(ended.err.contains("standard output") && values(&saved(&desk, "front.json")).len() == 4);
}
