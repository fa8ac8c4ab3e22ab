//! What a C callback for lazy rows or cuts answers with.

use std::ffi::c_int;

use crate::capi::fault::Result;
use crate::front::{LazyRow, Separation};

pub type OnPoint = dyn Fn(&[f64]) -> Separation + Sync;

/// What `Cpt_Rows *` points to.
pub struct AddedRows {
    /// The model's columns.
    pub width: usize,
    /// Once a row has been refused, why. A callback may not have noticed, and would then accept its candidate.
    answer: std::result::Result<Vec<LazyRow>, String>,
}

impl AddedRows {
    pub fn new(width: usize) -> Self {
        Self { width, answer: Ok(Vec::new()) }
    }

    pub fn push(&mut self, row: Result<LazyRow>) -> Result<()> {
        match (&mut self.answer, &row) {
            (Ok(rows), Err(fault)) => {
                self.answer = Err(format!("its row {} was refused: {}", rows.len(), fault.message))
            }
            (Ok(rows), Ok(row)) => rows.push(row.clone()),
            (Err(_), _) => {}
        }
        row.map(drop)
    }

    /// For a callback that has returned `code`.
    pub fn into_answer(self, code: c_int) -> Separation {
        let rows = self.answer?;
        if code == 0 { Ok(rows) } else { Err(format!("it returned {code}").into()) }
    }
}
