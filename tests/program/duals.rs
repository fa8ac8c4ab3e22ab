//! The duals of a picked plan.

use crate::Desk;

#[test]
fn a_corner_has_duals_on_each_side_and_the_end_on_one() {
    let desk = Desk::new();
    desk.write("m.lp", "min\n cost: x + 2 y + 6 z\n co2: 3 x + y\nst\n demand: x + y + z >= 10\nend");
    desk.run("solve m.lp --pick cost=20 --duals duals.csv", 0);
    assert!(desk.read("duals.csv").ends_with("objective,co2,0.5,4\nrow,demand,2.5,6\n"), "{}", desk.read("duals.csv"));
    desk.run("solve m.lp --pick co2=0 --duals duals.csv", 0);
    assert!(desk.read("duals.csv").ends_with("objective,co2,4,\nrow,demand,6,\n"));
    desk.run("solve m.lp --duals duals.csv", 2);
    desk.run("solve m.lp --pick knee --duals m.lp", 2);
}

#[test]
fn a_row_with_no_name_goes_by_its_index() {
    let desk = Desk::new();
    desk.write("m.lp", "min\n cost: x + 2 y\n co2: 3 x + y\nst\n x <= 99\n x + y >= 10\nend");
    desk.run("solve m.lp --pick cost=15 --duals duals.csv", 0);
    assert!(desk.read("duals.csv").ends_with("row,row 0,0,0\nrow,row 1,2.5,2.5\n"), "{}", desk.read("duals.csv"));
}
