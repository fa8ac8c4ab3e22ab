//! `show` with several fronts.

use crate::{Desk, SMALL};

#[test]
fn an_overlay_says_which_front_dominates_where() {
    let desk = Desk::new();
    desk.write("tight.lp", &SMALL.replace("<= 7", "<= 5").replace('x', "w").replace("Mawimize", "Maximize"));
    desk.run("solve small.lp --output base.json", 0);
    desk.run("solve tight.lp --output =<t>.json", 0);
    let table = desk.run("show base.json =<t>.json --plot both.svg", 0).out;
    assert!(table.contains("=<t> #1  supported, dominated by base"), "{table}");
    assert!(table.contains("base: The front is complete: 4 outcomes. Another front dominates 0 of its 4 points."));
    assert!(desk.read("both.svg").contains("class=\"front-2\"") && desk.read("both.svg").contains(">=&lt;t&gt;<"));
    let csv = desk.run("show base.json =<t>.json --format csv --solutions", 0).out;
    assert!(csv.starts_with("front,number,profit,waste,kind,proven,open,dominated,x,y,w\n"), "{csv}");
    assert!(csv.contains("\n\"'=<t>\",1,8,-2,supported,true,false,true,0,1,2\n"), "{csv}");

    desk.run("solve mixed.lp --output mixed.json", 0);
    assert!(!desk.run("show mixed.json ./mixed.json", 0).out.contains("dominated by"));
    desk.assert_refused("show base.json mixed.json", "same two objectives");
    desk.assert_refused("show base.json base.json --pick knee", "one front");
    desk.assert_refused("show base.json =<t>.json --format csv --output =<t>.json", "JSON already");
}
