//! What must hold for any bytes given to a reader of models.

#[path = "../../tests/formats/equivalence.rs"]
mod equivalence;

use counterpoint::format::{ModelFormat, ReadOptions, parse_model};

/// Reading does not panic, and what it accepts keeps every number through every writer.
pub fn read_and_write(bytes: &[u8], format: ModelFormat) {
    let mut options = ReadOptions::default();
    options.format = Some(format);
    if let Ok(file) = parse_model(bytes, &options) {
        equivalence::through(&file.model, ModelFormat::Mps);
        assert!(equivalence::through(&file.model, ModelFormat::Lp).is_some());
        assert!(equivalence::through(&file.model, ModelFormat::Mof).is_some());
    }
}
