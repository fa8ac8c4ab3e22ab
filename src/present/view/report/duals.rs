//! The duals of the plans for which they were asked.

use serde_json::{Value, json};

use super::json::text_bytes;
use crate::model::Model;
use crate::present::pick::Plan;
use crate::sensitivity::Duals;

/// The most that a row takes beside its name.
const ROW_BYTES: usize = 28;

/// The rows whose duals are not 0, from the largest, as far as they fit in `room` bytes.
pub fn as_json(model: &Model, plan: &Plan, duals: &Duals, room: usize) -> Value {
    let mut rows = Vec::from_iter(duals.rows.iter().copied().enumerate().filter(|row| row.1 != 0.0));
    rows.sort_by(|a, b| b.1.abs().total_cmp(&a.1.abs()));
    let mut used = 0;
    let named = rows.iter().map_while(|&(row, dual)| {
        let name = Some(model.rows[row].name.clone()).filter(|name| !name.is_empty()).unwrap_or(format!("row {row}"));
        used += text_bytes(&name) + ROW_BYTES;
        (used <= room).then_some((name, dual))
    });
    let named = Vec::from_iter(named);
    json!({
        "number": plan.number, "values": plan.values, "rates": duals.rates, "excess": duals.excess,
        "leftOut": rows.len() - named.len(), "rows": named,
    })
}
