//! What a book can learn of the files around it.

mod assets;
mod neighbours;
mod olinks;

pub use neighbours::Neighbour;
pub use olinks::{Olink, OlinkTarget};
