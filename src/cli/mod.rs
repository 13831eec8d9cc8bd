//! The command line. Start at [`main`]; each subcommand has a file of its name.
//!
//! `options` has the flags that several share, `report` and `forms` the output of `eval`, `numbers` the input of `pslq`, and `summary`
//! the lines that end a run.

mod build;
mod diff;
mod eval;
mod forms;
mod numbers;
mod options;
mod pslq;
mod render;
mod report;
mod shard;
mod summary;
mod verify;

use crate::base::error::{Error, Result};
use crate::base::limits;
use crate::base::panics::contained;
use crate::base::progress::note;
use clap::{CommandFactory, Parser, Subcommand};
use std::io::{self, Write};
use std::process::ExitCode;

/// Checked closed forms and LaTeX catalogs of Euler sums
#[derive(Parser)]
#[command(
    name = "eulersum",
    version,
    after_help = "\
Examples:
  eulersum eval 'H(k)/(2k-1)^2'
  eulersum build paper --out appendix
  eulersum verify manuscript.tex
  eulersum diff old/catalog.csv new/catalog.csv

Exit status: 0 fine; 1 a check failed, the catalogs differ, or no relation was found; 2 bad input."
)]
struct Cli {
    #[command(subcommand)]
    command: Command,
    /// Threads [default: the cores that this process is allowed]
    #[arg(long, global = true, value_name = "N", value_parser = clap::value_parser!(u32).range(1..=limits::JOBS as i64))]
    jobs: Option<u32>,
}

#[derive(Subcommand)]
enum Command {
    Build(build::Args),
    Eval(eval::Args),
    Verify(verify::Args),
    Diff(diff::Args),
    Render(render::Args),
    Pslq(pslq::Args),
    Shard(shard::ShardArgs),
    Pending(shard::PendingArgs),
    Merge(shard::MergeArgs),
    /// Print a completion script for a shell
    #[command(
        after_help = "Example:\n  eulersum completions bash > ~/.local/share/bash-completion/completions/eulersum"
    )]
    Completions {
        shell: clap_complete::Shell,
    },
}

/// Whether every check passed: exit status 0 or 1.
type Passed = bool;

/// Writes a result to stdout. A reader that has left, such as `head`, is no error.
fn emit(text: &str) -> Result<()> {
    let mut stdout = io::stdout().lock();
    match stdout.write_all(text.as_bytes()).and_then(|()| stdout.flush()) {
        Err(error) if error.kind() != io::ErrorKind::BrokenPipe => {
            Err(Error::Io(format!("cannot write to stdout: {error}")))
        }
        _ => Ok(()),
    }
}

fn emit_json(value: &impl serde::Serialize) -> Result<()> {
    emit(&(serde_json::to_string_pretty(value).map_err(|error| Error::Io(error.to_string()))? + "\n"))
}

/// The affinity mask and the cgroup's quota, and Slurm's allocation where nothing enforces it.
fn allowed_cores() -> usize {
    let cores = std::thread::available_parallelism().map_or(1, usize::from);
    let allotted = |name| std::env::var(name).ok()?.parse::<usize>().ok().filter(|&count| count > 0);
    allotted("SLURM_CPUS_PER_TASK").or(allotted("SLURM_CPUS_ON_NODE")).map_or(cores, |count| count.min(cores))
}

fn run(command: Command) -> Result<Passed> {
    match command {
        Command::Build(args) => build::run(args),
        Command::Eval(args) => eval::run(args),
        Command::Verify(args) => verify::run(args),
        Command::Diff(args) => diff::run(args),
        Command::Render(args) => render::run(args),
        Command::Pslq(args) => pslq::run(args),
        Command::Shard(args) => shard::shard(args),
        Command::Pending(args) => shard::pending(args),
        Command::Merge(args) => shard::merge(args),
        Command::Completions { shell } => {
            let mut script = Vec::new();
            clap_complete::generate(shell, &mut Cli::command(), "eulersum", &mut script);
            emit(&String::from_utf8_lossy(&script)).map(|()| true)
        }
    }
}

/// Runs the program with the arguments of this process.
pub fn main() -> ExitCode {
    let Cli { command, jobs } = Cli::parse();
    // A panic is reported where it is contained. Rust's own report is for those who ask for it.
    if std::env::var_os("RUST_BACKTRACE").is_none_or(|value| value == "0") {
        std::panic::set_hook(Box::new(|_| {}));
    }
    let jobs = jobs.map_or_else(allowed_cores, |jobs| jobs as usize);
    let pool =
        rayon::ThreadPoolBuilder::new().num_threads(jobs).stack_size(crate::base::parallel::STACK).build();
    let pool = pool.map_err(|cause| Error::Io(format!("cannot start {jobs} threads: {cause}; lower --jobs")));
    match pool.and_then(|pool| pool.install(|| contained(|| run(command)))) {
        Ok(passed) => ExitCode::from(u8::from(!passed)),
        Err(error) => {
            note(format_args!("error: {error}"));
            ExitCode::from(2)
        }
    }
}
