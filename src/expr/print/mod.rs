//! Printing trees: as text for this and other programs, and typeset.

pub mod code;
pub mod latex;
pub mod layout;
