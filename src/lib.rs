#![allow(dead_code, unused_imports)]
mod bbp;
mod expr;
mod number;
mod special;
mod relation;
mod simd;
mod task;
