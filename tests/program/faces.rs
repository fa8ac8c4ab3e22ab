//! The vertices and faces of a linear program.

use serde_json::{Value, json};

use crate::{Desk, values};

/// Its front is a pentagon, from which an edge sticks out. The last objective is maximised.
const MODEL: &str = "Minimize multi-objectives\n a:\n x + 4 w\n b:\n y + 4 w\n c: Weight=-1\n - z + w\nSubject To\n \
                     x + y + z >= 4\n x + y + z + 6 w <= 10\n x - 2 w >= 0\n y - 2 w >= 0\nBounds\n x <= 2\n y <= 2\n z <= 3\nEnd\n";

fn desk() -> Desk {
    let desk = Desk::new();
    desk.write("m.lp", MODEL);
    desk.run("solve m.lp --faces -o front.json", 0);
    desk
}

fn check_edited(desk: &Desk, edit: impl FnOnce(&mut Value)) -> String {
    let mut front = serde_json::from_str(&desk.read("front.json")).unwrap();
    edit(&mut front);
    desk.write("edited.json", &front.to_string());
    desk.run("check m.lp edited.json --complete", 1).out
}

#[test]
fn every_output_has_the_faces() {
    let desk = desk();
    let front: Value = serde_json::from_str(&desk.read("front.json")).unwrap();
    let vertices = [[0, 1, -3], [0, 2, -2], [1, 0, -3], [2, 0, -2], [2, 2, 0], [6, 6, 1]];
    assert_eq!(values(&front), vertices.map(|at| at.map(f64::from)));
    assert_eq!(front["faces"], json!([{"vertices": [0, 1, 2, 3, 4]}, {"vertices": [4, 5]}]));
    assert_eq!((&front["version"], &front["status"]), (&json!(3), &json!("complete")));
    let table = desk.run("show front.json --plot p.svg --report r.html", 0).out;
    assert!(table.contains("   2  #5 #6\n") && table.contains("complete: 6 vertices and 2 faces"), "{table}");
    assert_eq!(desk.read("p.svg").matches("class=\"faces\"").count(), 3);
    assert!(desk.read("r.html").contains("[[2.0,2.0],[6.0,6.0]]"));
    let csv = desk.run("show front.json --format csv --solutions", 0).out;
    assert!(csv.contains("open,on_faces,x") && csv.contains("\n2,2,0,true,true,,,,,1 2,2,"), "{csv}");
    desk.write("front.csv", &csv);
    assert!(!desk.run("solve m.lp --faces --start front.csv", 0).err.contains("on_faces"));
}

#[test]
fn a_pick_is_a_mix_on_a_face() {
    let desk = desk();
    for (limits, wanted) in [("a=1,b=1.5", [1.0, 1.5, -1.5]), ("c=0.5", [4.0, 4.0, 0.5]), ("a=3,b=9", [3.0, 3.0, 0.25])]
    {
        let plan = desk.run(&format!("show front.json --pick {limits} --format json"), 0).json();
        let of = |name: &str| plan["solution"][name].as_f64().unwrap_or(0.0);
        let attained = [of("x") + 4.0 * of("w"), of("y") + 4.0 * of("w"), of("w") - of("z")];
        for k in 0..3 {
            let errors = [plan["values"][k].as_f64().unwrap(), attained[k]].map(|value| (value - wanted[k]).abs());
            assert!(errors.iter().all(|&error| error < 1e-7), "{limits}: {plan}");
        }
    }
    desk.assert_refused("show front.json --pick a=0.4,b=0.4", "no point of the front is that good");
}

#[test]
fn check_finds_what_is_missing_or_dominated() {
    let desk = desk();
    assert!(desk.run("check m.lp front.json --complete", 0).out.contains("no solution lies under any of"));
    let without_the_edge = |front: &mut Value| front["faces"].as_array_mut().unwrap().truncate(1);
    assert!(check_edited(&desk, without_the_edge).contains("no face covers the mixes of #5, #6"));
    let without_its_end = |front: &mut Value| {
        without_the_edge(front);
        front["outcomes"].as_array_mut().unwrap().pop();
    };
    assert!(check_edited(&desk, without_its_end).contains("the front misses a solution with a 6, b 6, c 1"));
    let with_a_chord = |front: &mut Value| front["faces"][1]["vertices"] = json!([0, 2, 5]);
    assert!(check_edited(&desk, with_a_chord).contains("face 2: a mix of other outcomes dominates"));
    desk.write("edited.json", &desk.read("front.json").replace("[4, 5]", "[4, 6]"));
    assert!(desk.shell("counterpoint show edited.json").err.contains("a face must list two or more outcomes"));
}

#[test]
fn check_holds_a_stated_gap_against_the_faces() {
    let desk = desk();
    // Without its first vertex the front is half of 2 from (0, 1, -3), in the second objective.
    for (gap, verdict) in [(0.51, "front gap: ok"), (0.1, "front gap: WRONG")] {
        let findings = check_edited(&desk, |front| {
            front["outcomes"].as_array_mut().unwrap().remove(0);
            front["faces"] = json!([{"vertices": [0, 1, 2, 3]}, {"vertices": [3, 4]}]);
            (front["status"], front["front_gap"]) = (json!("time_limit"), json!(gap));
        });
        assert!(findings.contains(verdict), "{findings}");
    }
}

#[test]
fn an_overlay_knows_that_a_face_dominates() {
    let desk = desk();
    desk.write("worse.lp", &MODEL.replace("x <= 2\n y <= 2\n z <= 3", "x = 1.5\n y = 1.5\n z = 1.5\n w = 0"));
    desk.run("solve worse.lp --faces -o worse.json", 0);
    desk.write("same.json", &desk.read("front.json"));
    assert!(desk.run("show front.json worse.json", 0).out.contains("dominated by front"));
    assert!(!desk.run("show front.json same.json", 0).out.contains("dominated by"));
}

#[test]
fn integer_columns_are_refused() {
    let desk = desk();
    desk.write("m.lp", &MODEL.replace("End", "Generals\n x\nEnd"));
    desk.assert_refused("solve m.lp --faces", "the model has integer columns");
}

#[test]
fn the_lp_solvers_alone_serve_the_methods_for_a_part_of_the_front() {
    let desk = desk();
    let for_any = ["--method lexicographic --primary 2", "--method weighted-sum", "--method supported"];
    let for_two = ["--method weighted-chebyshev", "--max-outcomes 6", "--coverage 0.2"];
    let runs = for_any.iter().chain(&for_two).map(|flags| format!("{flags} --objectives 1,3"));
    for flags in runs.chain(for_any.map(String::from)) {
        let statistics = desk.run(&format!("solve m.lp --statistics {flags}"), 0).err;
        assert!(statistics.contains("lp-presolve") && !statistics.contains("root-lp"), "{flags}: {statistics}");
    }
}
