//! What a book can learn of the files around it.

mod assets;
mod neighbours;

pub use neighbours::Neighbour;
