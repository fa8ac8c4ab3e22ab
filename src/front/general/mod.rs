//! The archive and the open regions of a run with three objectives or more.

mod archive;
mod nd_tree;
mod open_boxes;
mod split;
mod vector;

pub use archive::{ManyArchive, ManyPoint};
pub use nd_tree::NdTree;
pub use open_boxes::{OpenBox, OpenBoxes, Plane};
pub use split::{exceeds, split};
pub use vector::{Vector, is_all_infinite, is_at_most};
