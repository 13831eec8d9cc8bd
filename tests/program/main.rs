//! The program, tested as its users run it.

mod audit;
mod bad_input;
mod build;
mod eval;
mod latex;
mod pslq;
mod saved_work;
mod spreadsheets;
mod support;
