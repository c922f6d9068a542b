//! The expression language: reading pasted text, evaluating it, and printing it for people and other programs.

pub mod eval;
pub mod functions;
pub mod print;
pub mod read;
pub mod syntax;
