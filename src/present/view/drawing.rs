//! What every SVG picture is made of: colours, marks and the heading.

use std::io::{self, Write};

use super::{Scenario, escaped};
use crate::present::summary;

/// Of a character in a label, roughly.
pub const CHARACTER_WIDTH: f64 = 7.0;

pub const BLUE: &str = "#1f5fa8";
pub const GREEN: &str = "#1b9e8a";
pub const GREY: &str = "#8a919c";
pub const SLATE: &str = "#4a5361";
pub const ORANGE: &str = "#d9730d";
/// For the fronts of an overlay. They stay apart under the common kinds of colour blindness.
pub const COLOURS: [&str; 6] = [BLUE, "#e69f00", GREEN, "#cc79a7", "#56b4e9", SLATE];
const REGION_STYLE: &str = r##"fill="#f2c14e" fill-opacity="0.35" stroke="#d9a521" stroke-width="0.6""##;

pub type Pixel = (f64, f64);

/// How one kind of thing is drawn, in the plot and in the legend alike.
#[derive(Clone, Copy)]
pub enum Style {
    Area,
    Tint(&'static str),
    Line(&'static str),
    Dot(&'static str),
    Ring(&'static str),
    Halo,
}

pub fn polyline(pixels: &[Pixel]) -> String {
    let steps =
        pixels.iter().enumerate().map(|(place, (x, y))| format!("{}{x:.1} {y:.1}", if place == 0 { 'M' } else { 'L' }));
    steps.collect()
}

pub fn circle((x, y): Pixel, radius: f64) -> String {
    format!("M{:.1} {y:.1}a{radius} {radius} 0 1 0 {d} 0a{radius} {radius} 0 1 0-{d} 0", x - radius, d = 2.0 * radius)
}

pub fn draw(out: &mut dyn Write, class: &str, style: Style, path: &str) -> io::Result<()> {
    let paint = match style {
        Style::Area => REGION_STYLE.into(),
        Style::Tint(colour) => format!(r#"fill="{colour}" fill-opacity="0.15""#),
        Style::Line(colour) => format!(r#"fill="none" stroke="{colour}" stroke-width="2.2" stroke-linecap="round""#),
        Style::Dot(colour) => format!(r#"fill="{colour}""#),
        Style::Ring(colour) => format!(r#"fill="white" stroke="{colour}" stroke-width="1.4""#),
        Style::Halo => format!(r#"fill="none" stroke="{ORANGE}" stroke-width="2""#),
    };
    writeln!(out, r#"<path class="{class}" {paint} d="{path}"/>"#)
}

pub fn title(scenarios: &[Scenario]) -> String {
    let (name, plural) = (scenarios[0].model.name(), if scenarios.len() > 1 { "s" } else { "" });
    let is_named = !name.is_empty() && scenarios.iter().all(|scenario| scenario.model.name() == name);
    if is_named { format!("Pareto front{plural} of {}", escaped(name)) } else { format!("Pareto front{plural}") }
}

/// Opens the picture, and writes its title and status from `left` on.
pub fn write_head(scenarios: &[Scenario], size: Pixel, left: f64, out: &mut dyn Write) -> io::Result<()> {
    let (front, (width, height)) = (scenarios[0].front, size);
    let brief = |scenario: &Scenario| format!("{}: {}", scenario.name, scenario.front.status.name().replace('_', " "));
    let status = match scenarios {
        [_] => summary::headline(front),
        _ => scenarios.iter().map(brief).collect::<Vec<_>>().join("; "),
    };
    let (title, status) = (title(scenarios), escaped(&(status + ".")));
    write!(
        out,
        r#"<svg xmlns="http://www.w3.org/2000/svg" width="{width}" height="{height}" viewBox="0 0 {width} {height}" "#
    )?;
    writeln!(out, r##"role="img" aria-label="{title}" font-family="sans-serif" font-size="12" fill="#2b313a">"##)?;
    if let Some(message) = &front.message {
        writeln!(out, "<title>{}</title>", escaped(message))?;
    }
    writeln!(out, r#"<rect width="{width}" height="{height}" fill="white"/>"#)?;
    writeln!(out, r#"<text x="{left}" y="28" font-size="17" font-weight="bold">{title}</text>"#)?;
    writeln!(out, r#"<text x="{left}" y="48">{status}</text>"#)
}
