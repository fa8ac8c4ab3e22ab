//! The archive, the open regions and the bounds of a run with two objectives.

mod archive;
mod lower_bounds;
mod piece;
mod region;

pub(crate) use archive::Archive;
pub(crate) use lower_bounds::LowerBoundSet;
pub(crate) use piece::{Piece, Point, Span};
pub(crate) use region::{Line, OpenRegion};
