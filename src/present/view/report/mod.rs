//! Fronts as one HTML file that needs no network.

mod data;
mod duals;
mod json;
mod places;
mod spread;
mod variables;

use std::io::{self, Write};

use super::drawing::title;
use super::{Scenario, escaped};
use crate::front::Status;
use crate::present::pick::Plan;
use crate::present::summary;
use crate::sensitivity::Duals;

const HEAD: &str = r#"<!DOCTYPE html>
<html lang="en">
<meta charset="utf-8">
<meta name="viewport" content="width=device-width, initial-scale=1">
<meta http-equiv="Content-Security-Policy" content="default-src 'none'; style-src 'unsafe-inline'; script-src 'unsafe-inline'">"#;

/// The scripts share one scope. These come before those of the picture.
const FIRST_SCRIPTS: [&str; 4] =
    [include_str!("front.js"), include_str!("limits.js"), include_str!("shapes.js"), include_str!("tables.js")];
/// The last one starts the page.
const LAST_SCRIPTS: [&str; 11] = [
    include_str!("list.js"),
    include_str!("rates.js"),
    include_str!("plans.js"),
    include_str!("range.js"),
    include_str!("totals.js"),
    include_str!("chart.js"),
    include_str!("winners.js"),
    include_str!("duals.js"),
    include_str!("csv.js"),
    include_str!("address.js"),
    include_str!("controls.js"),
];
const PLACE_OF_PICTURE: &str = "<!-- The picture goes here. -->\n";

/// What differs between two objectives and more.
struct Picture {
    html: &'static str,
    scripts: &'static [&'static str],
    /// Follows the front gap.
    remark: &'static str,
}

const PLOT: Picture = Picture {
    html: include_str!("plot.html"),
    scripts: &[include_str!("band.js"), include_str!("plot.js"), include_str!("zoom.js")],
    remark: " Better plans can lie only in the shaded band.",
};
const PANELS: Picture = Picture {
    html: include_str!("panels.html"),
    scripts: &[include_str!("panels.js"), include_str!("brush.js")],
    remark: "",
};

pub fn write(scenarios: &[Scenario], out: &mut dyn Write) -> io::Result<()> {
    write_with_duals(scenarios, &[], out)
}

/// The `priced` plans are of the first scenario, whose model must be whole.
pub fn write_with_duals(scenarios: &[Scenario], priced: &[(Plan, Duals)], out: &mut dyn Write) -> io::Result<()> {
    let (title, picture) = (title(scenarios), if scenarios[0].model.objectives().len() == 2 { PLOT } else { PANELS });
    writeln!(out, "{HEAD}\n<title>{title}</title>\n<style>\n{}</style>", include_str!("style.css"))?;
    writeln!(out, "<header>\n<h1>{title}</h1>")?;
    for Scenario { name, front, .. } in scenarios {
        let name = if scenarios.len() > 1 { format!("{name}: ") } else { String::new() };
        let remark = match summary::guarantee(front) {
            Some(guarantee) => format!(" {guarantee}{}", picture.remark),
            None if front.status == Status::Optimal => {
                " One plan was asked for, so this is not the whole front.".into()
            }
            None => String::new(),
        };
        writeln!(out, "<p>{}</p>", escaped(&(name + &summary::status(front) + &remark)))?;
    }
    writeln!(out, "</header>\n{}", include_str!("body.html").replace(PLACE_OF_PICTURE, picture.html))?;
    write!(out, "<script id=\"data\" type=\"application/json\">")?;
    data::write(scenarios, priced, out)?;
    writeln!(out, "</script>")?;
    writeln!(
        out,
        "<script>\n\"use strict\";\n{}</script>\n</html>",
        [&FIRST_SCRIPTS, picture.scripts, &LAST_SCRIPTS].concat().join("\n")
    )
}
