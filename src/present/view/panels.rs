//! A front of three objectives or more as SVG: parallel coordinates over a scatter matrix.

use std::io::{self, Write};

use foldhash::HashSet;

use super::drawing::{BLUE, CHARACTER_WIDTH, COLOURS, GREEN, GREY, ORANGE, Pixel, SLATE, Style};
use super::drawing::{circle, draw, polyline, write_head};
use super::outline::outlines;
use super::{Axis, Scenario, axes_of_all, escaped};
use crate::format::Shortest;
use crate::present::pieces::{knee, pieces};
use crate::present::summary::headings;
use crate::{Outcome, Status};

const LEFT: f64 = 100.0;
const RIGHT_MARGIN: f64 = 70.0;
const PARALLEL_TOP: f64 = 116.0;
const PARALLEL_BOTTOM: f64 = 336.0;
const MATRIX_TOP: f64 = 380.0;
const LEAST_SIDE: f64 = 600.0;
const LEAST_CELL: f64 = 130.0;
const BETWEEN_CELLS: f64 = 12.0;
/// More lines of one kind than this only fill the picture.
const MOST_LINES: usize = 1500;

/// Points that are drawn alike.
struct Group<'a> {
    name: &'a str,
    colour: &'static str,
    points: Vec<&'a [f64]>,
}

fn groups<'a>(scenarios: &[Scenario<'a>]) -> Vec<Group<'a>> {
    let group = |scenario: &Scenario<'a>, name, colour, wanted: fn(&Outcome) -> bool| {
        let chosen = scenario.front.outcomes.iter().filter(|outcome| wanted(outcome));
        Group { name, colour, points: chosen.map(|outcome| &outcome.values[..]).collect() }
    };
    let [only] = scenarios else {
        return scenarios.iter().zip(COLOURS).map(|(one, colour)| group(one, one.name, colour, |_| true)).collect();
    };
    let others = if only.front.status == Status::Complete { "unsupported" } else { "proven" };
    let groups = [
        group(only, "unproven", SLATE, |outcome| !outcome.proven),
        group(only, others, BLUE, |outcome| outcome.proven && !outcome.supported),
        group(only, "supported", GREEN, |outcome| outcome.proven && outcome.supported),
    ];
    groups.into_iter().filter(|group| !group.points.is_empty()).collect()
}

fn label(out: &mut dyn Write, (x, y): Pixel, anchor: &str, text: impl std::fmt::Display) -> io::Result<()> {
    const OUTLINED: &str = r#"stroke="white" stroke-width="3" paint-order="stroke""#;
    writeln!(out, r#"<text x="{x:.1}" y="{y:.1}" text-anchor="{anchor}" {OUTLINED}>{text}</text>"#)
}

/// As much of a name as fits in `room` pixels.
fn fitted(name: &str, room: f64) -> String {
    let most = (room / CHARACTER_WIDTH) as usize;
    if name.chars().count() <= most {
        escaped(name)
    } else {
        escaped(&String::from_iter(name.chars().take(most - 1))) + "…"
    }
}

struct Panels<'a> {
    scenarios: &'a [Scenario<'a>],
    axes: Vec<Axis>,
    headings: Vec<String>,
    groups: Vec<Group<'a>>,
    knee: Option<&'a [f64]>,
    /// From one axis to the next, and from one cell to the next.
    pitch: f64,
}

impl Panels<'_> {
    fn write_legend(&self, side: f64, out: &mut dyn Write) -> io::Result<()> {
        let knee = self.knee.map(|_| ("knee", Style::Halo));
        let entries = self.groups.iter().map(|group| (group.name, Style::Dot(group.colour))).chain(knee);
        let (mut x, room) = (LEFT, side / self.groups.len().max(1) as f64);
        for (name, style) in entries {
            draw(out, "legend", style, &circle((x + 6.0, 68.0), 4.5))?;
            label(out, (x + 17.0, 72.0), "start", fitted(name, room - 28.0))?;
            x += room.min(28.0 + CHARACTER_WIDTH * name.chars().count() as f64);
        }
        Ok(())
    }

    fn write_parallel(&self, out: &mut dyn Write) -> io::Result<()> {
        let pixel = |k: usize, value: f64| {
            (
                LEFT + k as f64 * self.pitch,
                PARALLEL_BOTTOM - self.axes[k].share(value) * (PARALLEL_BOTTOM - PARALLEL_TOP),
            )
        };
        let line = |point: &[f64]| polyline(&Vec::from_iter(point.iter().enumerate().map(|(k, &at)| pixel(k, at))));
        let count: usize = self.groups.iter().map(|group| group.points.len().min(MOST_LINES)).sum();
        let opacity = (5.0 / (count as f64).sqrt()).min(0.8);
        for Group { colour, points, .. } in &self.groups {
            // Lines of one path would not darken where they cross.
            writeln!(out, r#"<g class="parallel" fill="none" stroke="{colour}" stroke-opacity="{opacity:.2}">"#)?;
            let mut sample = points.iter().step_by(points.len().div_ceil(MOST_LINES).max(1));
            sample.try_for_each(|point| writeln!(out, r#"<path d="{}"/>"#, line(point)))?;
            writeln!(out, "</g>")?;
        }
        self.knee.iter().try_for_each(|knee| draw(out, "knee", Style::Line(ORANGE), &line(knee)))?;
        for (k, axis) in self.axes.iter().enumerate() {
            let x = pixel(k, axis.low).0;
            writeln!(out, r#"<path stroke="{SLATE}" d="M{x:.1} {PARALLEL_TOP}V{PARALLEL_BOTTOM}"/>"#)?;
            label(out, (x, PARALLEL_TOP - 10.0), "middle", fitted(&self.headings[k], self.pitch.min(140.0)))?;
            axis.ticks().try_for_each(|tick| label(out, (x - 5.0, pixel(k, tick).1 + 4.0), "end", Shortest(tick)))?;
        }
        Ok(())
    }

    /// Objective `across` against the later objective `up`.
    fn write_cell(&self, across: usize, up: usize, out: &mut dyn Write) -> io::Result<()> {
        let (left, top) = (LEFT + across as f64 * self.pitch, MATRIX_TOP + (up - 1) as f64 * self.pitch);
        let size = self.pitch - BETWEEN_CELLS;
        let x = |value: f64| left + size * self.axes[across].share(value);
        let y = |value: f64| top + size * (1.0 - self.axes[up].share(value));
        writeln!(
            out,
            r#"<path class="cell" fill="none" stroke="{GREY}" d="M{left:.1} {top:.1}h{size:.1}v{size:.1}H{left:.1}Z"/>"#
        )?;
        for (Scenario { front, .. }, colour) in
            self.scenarios.iter().zip(COLOURS).filter(|item| !item.0.front.faces.is_empty())
        {
            let pixel = |own: usize| (x(front.outcomes[own].values[across]), y(front.outcomes[own].values[up]));
            let polygon = |around: Vec<usize>| polyline(&Vec::from_iter(around.into_iter().map(pixel))) + "Z";
            let path = String::from_iter(outlines(front, [across, up]).map(polygon));
            let paint = format!(r#"fill="{colour}" fill-opacity="0.15" stroke="{colour}" stroke-width="0.6""#);
            writeln!(out, r#"<path class="faces" {paint} d="{path}"/>"#)?;
        }
        let count: usize = self.groups.iter().map(|group| group.points.len()).sum();
        let radius = if count < 400 { 3.0 } else { 1.5 };
        for (place, group) in self.groups.iter().enumerate() {
            let (pixels, mut taken) = (group.points.iter().map(|at| (x(at[across]), y(at[up]))), HashSet::default());
            let distinct = pixels.filter(|&(x, y)| taken.insert([x, y].map(|at| (at / radius) as i32)));
            // Later marks are smaller, so that marks on one spot all show.
            let marks: String = distinct.map(|pixel| circle(pixel, radius * (1.0 - place as f64 / 8.0))).collect();
            draw(out, "marks", Style::Dot(group.colour), &marks)?;
        }
        self.knee.iter().try_for_each(|at| draw(out, "knee", Style::Halo, &circle((x(at[across]), y(at[up])), 7.0)))?;
        if across == 0 {
            self.axes[up]
                .ticks()
                .try_for_each(|tick| label(out, (left - 5.0, y(tick) + 4.0), "end", Shortest(tick)))?;
            let (place, heading) = (top + size / 2.0, fitted(&self.headings[up], size));
            writeln!(
                out,
                r#"<text transform="translate(20 {place:.1}) rotate(-90)" text-anchor="middle">{heading}</text>"#
            )?;
        }
        if up == self.axes.len() - 1 {
            let mut free_from = left - BETWEEN_CELLS / 2.0;
            for tick in self.axes[across].ticks() {
                let half = CHARACTER_WIDTH * (Shortest(tick).to_string().len() + 1) as f64 / 2.0;
                if x(tick) - half >= free_from && x(tick) + half <= left + size + BETWEEN_CELLS / 2.0 {
                    label(out, (x(tick), top + size + 16.0), "middle", Shortest(tick))?;
                    free_from = x(tick) + half;
                }
            }
            label(out, (left + size / 2.0, top + size + 36.0), "middle", fitted(&self.headings[across], size))?;
        }
        Ok(())
    }
}

pub fn write(scenarios: &[Scenario], out: &mut dyn Write) -> io::Result<()> {
    let (Scenario { model, front, .. }, axes) = (scenarios[0], axes_of_all(scenarios));
    let (count, cells) = (axes.len(), (axes.len() - 1) as f64);
    let side = LEAST_SIDE.max(LEAST_CELL * cells);
    let knee = knee(model, &pieces(model, front)).filter(|_| scenarios.len() == 1).map(|knee| knee.1.values);
    let panels =
        Panels { scenarios, axes, headings: headings(model), groups: groups(scenarios), knee, pitch: side / cells };
    write_head(scenarios, (LEFT + side + RIGHT_MARGIN, MATRIX_TOP + side + 40.0), LEFT, out)?;
    panels.write_legend(side, out)?;
    panels.write_parallel(out)?;
    (1..count).try_for_each(|up| (0..up).try_for_each(|across| panels.write_cell(across, up, out)))?;
    writeln!(out, "</svg>")
}
