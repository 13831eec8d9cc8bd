//! The program, tested as its users run it.

mod architecture;
mod audit;
mod backups;
mod bad_input;
mod build;
mod double_sums;
mod eval;
mod exports;
mod extra_factors;
mod finite_sums;
mod hard_sums;
mod imports;
mod integrals;
mod latex;
mod manuscripts;
mod page;
mod plain_formulas;
mod portability;
mod proofs;
mod pslq;
mod readings;
mod released;
mod saved_work;
#[cfg(unix)]
mod short_forms;
mod slurm;
mod spellings;
mod spreadsheets;
mod steps;
mod support;
mod symbols;
mod verdicts;
