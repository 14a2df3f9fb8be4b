//! One file for each kind of statement, and its verdict.

pub mod solutions;
