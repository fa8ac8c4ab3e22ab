//! A front as an SVG picture. Each kind of mark is one path, so that a large front stays quick to draw.

use std::io::{self, Write};

use super::band::Band;
use super::drawing::{
    BLUE, CHARACTER_WIDTH, COLOURS, GREEN, GREY, Pixel, SLATE, Style, circle, draw, polyline, write_head,
};
use super::{Axis, Scenario, escaped, panels, shared_axes};
use crate::format::Shortest;
use crate::present::pieces::{Piece, knee, pieces};
use crate::present::summary;
use crate::{Model, Status};

const WIDTH: f64 = 760.0;
const HEIGHT: f64 = 480.0;
const TOP: f64 = 64.0;
const RIGHT: f64 = WIDTH - 28.0;
const BOTTOM: f64 = HEIGHT - 84.0;
/// In pixels. A band that is thinner is rounding.
const LEAST_VISIBLE: f64 = 0.01;

/// Where values lie in the picture.
struct Frame {
    axes: [Axis; 2],
    left: f64,
}

impl Frame {
    fn new(axes: [Axis; 2]) -> Self {
        let longest_label = axes[1].ticks().map(|tick| Shortest(tick).to_string().len()).max().unwrap_or(0);
        Self { axes, left: 48.0 + CHARACTER_WIDTH * longest_label as f64 }
    }

    fn pixel(&self, values: &[f64]) -> Pixel {
        (
            self.left + self.axes[0].share(values[0]) * (RIGHT - self.left),
            BOTTOM - self.axes[1].share(values[1]) * (BOTTOM - TOP),
        )
    }

    /// The band as closed outlines, measured at every half pixel. Any number of regions side by side give one.
    fn outlines(&self, band: &Band) -> String {
        let columns = (2.0 * (RIGHT - self.left)) as u32;
        let sides = (0..=columns).map(|column| {
            let first = self.axes[0].value(f64::from(column) / f64::from(columns));
            let sides = band.at(first)?.map(|second| self.pixel(&[first, second]));
            ((sides[0].1 - sides[1].1).abs() > LEAST_VISIBLE).then_some(sides)
        });
        let outline = |run: &[Option<[Pixel; 2]>]| {
            let side = |index: usize| run.iter().flatten().map(move |sides| sides[index]);
            polyline(&corners(side(0).chain(side(1).rev()))) + "Z"
        };
        sides.collect::<Vec<_>>().split(Option::is_none).filter(|run| !run.is_empty()).map(outline).collect()
    }
}

/// Without the pixels that lie on a straight line between their neighbours.
fn corners(pixels: impl Iterator<Item = Pixel>) -> Vec<Pixel> {
    let mut kept: Vec<Pixel> = Vec::new();
    for c in pixels {
        if matches!(kept[..], [.., a, b] if ((b.0 - a.0) * (c.1 - a.1) - (b.1 - a.1) * (c.0 - a.0)).abs() < 1e-6) {
            kept.pop();
        }
        kept.push(c);
    }
    kept
}

struct Layer {
    /// Its class, and its entry in the legend.
    name: &'static str,
    style: Style,
    path: String,
}

/// `scale` is that of the marks.
fn layers(Scenario { model, front, .. }: Scenario, frame: &Frame, scale: f64) -> Vec<Layer> {
    let pieces = &pieces(model, front);
    let radius = match pieces.len() {
        ..60 => 4.5,
        60..400 => 3.0,
        _ => 2.0,
    };
    let radius = (4.0 * scale * radius).round() / 4.0;
    let points = |wanted: fn(bool, bool) -> bool| {
        let chosen = front.outcomes.iter().filter(|outcome| wanted(outcome.proven, outcome.supported));
        chosen.map(|outcome| circle(frame.pixel(&outcome.values), radius)).collect()
    };
    let lines = |proven| {
        let chosen = front.segments.iter().filter(|segment| segment.proven == proven);
        chosen.map(|segment| polyline(&[frame.pixel(&segment.from), frame.pixel(&segment.to)])).collect()
    };
    let ends = |open| {
        let chosen =
            front.segments.iter().flat_map(|segment| Piece::Segment(segment).ends()).filter(|end| end.open == open);
        chosen.map(|end| circle(frame.pixel(end.values), radius - if open { 0.5 } else { 1.0 })).collect()
    };
    let halo = knee(model, pieces).map(|(_, end)| circle(frame.pixel(end.values), 9.0));
    let others = if front.status == Status::Complete { "unsupported" } else { "proven" };
    let layers = [
        ("open region", Style::Area, frame.outlines(&Band::new(model, front, pieces))),
        ("unproven segment", Style::Line(GREY), lines(false)),
        ("segment", Style::Line(BLUE), lines(true)),
        ("closed end", Style::Dot(BLUE), ends(false)),
        ("open end", Style::Ring(BLUE), ends(true)),
        (
            "unproven",
            if pieces.len() < 60 { Style::Ring(GREY) } else { Style::Dot(SLATE) },
            points(|proven, _| !proven),
        ),
        (others, Style::Ring(GREEN), points(|proven, supported| proven && !supported)),
        ("supported", Style::Dot(GREEN), points(|proven, supported| proven && supported)),
        ("knee", Style::Halo, halo.unwrap_or_default()),
    ];
    layers
        .into_iter()
        .map(|(name, style, path)| Layer { name, style, path })
        .filter(|layer| !layer.path.is_empty())
        .collect()
}

fn write_axes(model: &Model, frame: &Frame, out: &mut dyn Write) -> io::Result<()> {
    let left = frame.left;
    let across: Vec<_> =
        frame.axes[0].ticks().map(|tick| (frame.pixel(&[tick, 0.0]).0, Shortest(tick).to_string())).collect();
    let longest_label = across.iter().map(|tick| tick.1.len()).max().unwrap_or(0);
    let crowded = (across.len() * (longest_label + 2)) as f64 * CHARACTER_WIDTH > RIGHT - left;
    for (x, label) in across.iter().step_by(if crowded { 2 } else { 1 }) {
        writeln!(out, r##"<path stroke="#e6e9ee" d="M{x:.1} {TOP}V{BOTTOM}"/>"##)?;
        writeln!(out, r#"<text x="{x:.1}" y="{}" text-anchor="middle">{label}</text>"#, BOTTOM + 18.0)?;
    }
    for tick in frame.axes[1].ticks() {
        let y = frame.pixel(&[0.0, tick]).1;
        writeln!(out, r##"<path stroke="#e6e9ee" d="M{left} {y:.1}H{RIGHT}"/>"##)?;
        writeln!(out, r#"<text x="{}" y="{:.1}" text-anchor="end">{}</text>"#, left - 8.0, y + 4.0, Shortest(tick))?;
    }
    writeln!(out, r#"<path fill="none" stroke="{GREY}" d="M{left} {TOP}V{BOTTOM}H{RIGHT}"/>"#)?;
    let headings = summary::headings(model);
    let places = [
        format!("translate({} {})", (left + RIGHT) / 2.0, BOTTOM + 42.0),
        format!("translate(22 {}) rotate(-90)", (TOP + BOTTOM) / 2.0),
    ];
    places.iter().zip(&headings).try_for_each(|(place, heading)| {
        writeln!(out, r#"<text transform="{place}" text-anchor="middle" font-size="14">{}</text>"#, escaped(heading))
    })
}

fn write_legend(layers: &[Layer], mut x: f64, out: &mut dyn Write) -> io::Result<()> {
    let y = HEIGHT - 18.0;
    for layer in layers.iter().rev().filter(|layer| layer.name != "closed end") {
        let sample = match layer.style {
            Style::Area | Style::Tint(_) => format!("M{x} {}h12v12h-12Z", y - 6.0),
            Style::Line(_) => polyline(&[(x, y), (x + 12.0, y)]),
            Style::Halo => circle((x + 6.0, y), 6.0),
            Style::Dot(_) | Style::Ring(_) => circle((x + 6.0, y), 4.0),
        };
        draw(out, "legend", layer.style, &sample)?;
        writeln!(out, r#"<text x="{}" y="{}">{}</text>"#, x + 17.0, y + 4.0, layer.name)?;
        x += 28.0 + CHARACTER_WIDTH * layer.name.len() as f64;
    }
    Ok(())
}

/// Each front in a colour of its own. Later ones have smaller marks, so that marks on one spot all show.
fn write_overlay(scenarios: &[Scenario], frame: &Frame, out: &mut dyn Write) -> io::Result<()> {
    let room = (RIGHT - frame.left) / scenarios.len() as f64;
    for (place, (&scenario, colour)) in scenarios.iter().zip(COLOURS).enumerate() {
        for layer in layers(scenario, frame, 1.25 - 0.5 * place as f64 / (scenarios.len() - 1) as f64) {
            let style = match layer.style {
                Style::Area | Style::Tint(_) => Style::Tint(colour),
                Style::Line(_) => Style::Line(colour),
                Style::Ring(_) if matches!(layer.name, "open end" | "unproven") => Style::Ring(colour),
                Style::Dot(_) | Style::Ring(_) => Style::Dot(colour),
                Style::Halo => continue,
            };
            draw(out, &format!("front-{}", place + 1), style, &layer.path)?;
        }
        let (x, y) = (frame.left + place as f64 * room, HEIGHT - 18.0);
        let name: String = scenario.name.chars().take((room / CHARACTER_WIDTH) as usize - 3).collect();
        draw(out, "legend", Style::Dot(colour), &circle((x + 6.0, y), 4.5))?;
        writeln!(out, r#"<text x="{:.1}" y="{}">{}</text>"#, x + 17.0, y + 4.0, escaped(&name))?;
    }
    Ok(())
}

pub fn write(scenarios: &[Scenario], out: &mut dyn Write) -> io::Result<()> {
    if scenarios[0].model.objectives().len() > 2 {
        return panels::write(scenarios, out);
    }
    let (model, frame) = (scenarios[0].model, Frame::new(shared_axes(scenarios)));
    write_head(scenarios, (WIDTH, HEIGHT), frame.left, out)?;
    write_axes(model, &frame, out)?;
    if let [scenario] = *scenarios {
        let layers = layers(scenario, &frame, 1.0);
        layers.iter().try_for_each(|layer| draw(out, &layer.name.replace(' ', "-"), layer.style, &layer.path))?;
        write_legend(&layers, if layers.len() > 6 { 12.0 } else { frame.left }, out)?;
    } else {
        write_overlay(scenarios, &frame, out)?;
    }
    writeln!(out, "</svg>")
}
