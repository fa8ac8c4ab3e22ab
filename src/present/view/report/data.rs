//! What the scripts read, as one JSON object. Each part has a share of the page, which stays under 20 MB.

use std::io::{self, Write};

use serde_json::{Value, json};

use super::duals;
use super::json::in_script;
use super::places::{Place, places};
use super::variables::Variables;
use crate::format::{Shortest, objective_labels};
use crate::front::Front;
use crate::present::pick::Plan;
use crate::present::summary;
use crate::present::view::band::Band;
use crate::present::view::drawing::COLOURS;
use crate::present::view::outline::outlines;
use crate::present::view::{Scenario, axes_of_all, shared_axes};
use crate::sensitivity::Duals;

/// In bytes. The variables get what the other parts leave.
const ROOM: usize = 17_000_000;
const ROOM_FOR_PLACES: usize = 7_000_000;
/// For the open regions of two objectives, or the faces of more.
const ROOM_FOR_SHAPES: usize = 4_000_000;
const ROOM_FOR_DUALS: usize = 3_000_000;
/// The most that each takes, with its punctuation. A place's is without its numbers.
const NUMBER_BYTES: usize = 25;
const PLACE_BYTES: usize = 42;
const REGION_BYTES: usize = 8 * (NUMBER_BYTES + 2);

/// For each cell of the scatter matrix, the outline of each face, as pairs of values. None if they do not fit in `room`.
fn faces(front: &Front, count: usize, room: usize) -> Option<Value> {
    let pairs = (1..count).flat_map(|up| (0..up).map(move |across| [across, up]));
    let vertices: usize = front.faces.iter().map(|face| face.vertices.len()).sum();
    let cell = |pair: [usize; 2]| {
        let corners = |around: Vec<usize>| around.into_iter().map(|own| pair.map(|k| front.outcomes[own].values[k]));
        Vec::from_iter(outlines(front, pair).map(|around| Vec::from_iter(corners(around))))
    };
    let bytes = vertices * pairs.clone().count() * 2 * (NUMBER_BYTES + 2);
    (1..=room).contains(&bytes).then(|| json!(Vec::from_iter(pairs.map(cell))))
}

/// As text, since a tree of JSON values would take many times the memory.
fn scenarios_as_text(scenarios: &[Scenario]) -> String {
    let (count, room) = (scenarios[0].model.objectives().len(), ROOM_FOR_SHAPES / scenarios.len());
    let one = |(&Scenario { name, model, front }, colour): (&Scenario, &str)| {
        let faces = faces(front, count, room);
        let own = json!({
            "name": if scenarios.len() > 1 { name } else { "" }, "colour": colour,
            "facesLeftOut": faces.as_ref().map_or(front.faces.len(), |_| 0), "faces": faces,
        });
        let regions = (count == 2).then(|| Band::new(model, front, &[]).regions_as_json(room / REGION_BYTES));
        format!("{{\"regions\":{},{}", regions.as_deref().unwrap_or("[]"), &in_script(&own)[1..])
    };
    Vec::from_iter(scenarios.iter().zip(COLOURS).map(one)).join(",")
}

/// A list in the order in which `front.js` reads it. The solution is null where it is the next place's.
fn write_place(place: &Place, is_whole: bool, variables: &Variables, out: &mut dyn Write) -> io::Result<()> {
    let flags = [place.end.open, place.proven, place.is_knee, place.is_repeat, is_whole];
    let flags = flags.iter().rev().fold(0, |bits, &flag| 2 * bits + u8::from(flag));
    let values = Vec::from_iter(place.end.values.iter().map(|&value| Shortest(value).to_string())).join(",");
    let entries = if place.shares_solution { "null".into() } else { variables.entries(place, is_whole) };
    let Place { scenario, number, kind, dominated_by, .. } = place;
    write!(out, "[{scenario},{number},\"{kind}\",{flags},{dominated_by},[{values}],{entries}]")
}

/// The variables that the page has, with their series and groups. Those that it lacks keep only their numbers.
fn names_as_json(variables: &Variables) -> Value {
    let Variables { names, grouping, order, keys, summed, .. } = variables;
    let (mut series, mut groups) = (vec![None; grouping.series.len()], vec![None; grouping.groups.len()]);
    for &variable in order {
        let (own, group) = (grouping.series_of[variable], grouping.group_of(variable));
        (series[own], groups[group]) = (Some(&grouping.series[own]), Some(&grouping.groups[group]));
    }
    json!({
        "columns": Vec::from_iter(order.iter().map(|&variable| &names[variable])),
        "seriesOf": Vec::from_iter(order.iter().map(|&variable| grouping.series_of[variable])),
        "series": series, "groups": groups, "summed": summed, "keyCount": keys, "usedCount": names.len(),
    })
}

pub fn write(scenarios: &[Scenario], priced: &[(Plan, Duals)], out: &mut dyn Write) -> io::Result<()> {
    let (model, count) = (scenarios[0].model, scenarios[0].model.objectives().len());
    let axes = if count == 2 { shared_axes(scenarios).to_vec() } else { axes_of_all(scenarios) };
    let place_bytes = PLACE_BYTES + count * NUMBER_BYTES;
    let (places, pieces_left_out) = places(scenarios, &axes, ROOM_FOR_PLACES / place_bytes);
    let duals = priced.iter().map(|(plan, own)| duals::as_json(model, plan, own, ROOM_FOR_DUALS / priced.len()));
    let general = in_script(&json!({
        "objectives": objective_labels(model), "headings": summary::headings(model),
        "signs": Vec::from_iter(model.objectives().iter().map(|objective| objective.sense.sign())),
        "home": Vec::from_iter(axes.iter().map(|axis| [axis.low, axis.high])),
        "piecesLeftOut": pieces_left_out, "duals": Vec::from_iter(duals),
    }));
    let listed = scenarios_as_text(scenarios);
    let room = ROOM.saturating_sub(general.len() + listed.len() + places.len() * place_bytes);
    let variables = Variables::new(scenarios, &places, &axes, room);
    let names = in_script(&names_as_json(&variables));
    write!(out, "{},\"scenarios\":[{listed}],\"variables\":{names},\"places\":[", &general[..general.len() - 1])?;
    for (at, place) in places.iter().enumerate() {
        write!(out, "{}", if at > 0 { "," } else { "" })?;
        write_place(place, variables.is_whole[at], &variables, out)?;
    }
    write!(out, "]}}")
}
