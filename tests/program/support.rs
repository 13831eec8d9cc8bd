//! Running the program in a folder of its own.

use eulersum::{Evaluation, Options, eval};
use rug::Float;
use std::collections::HashMap;
use std::path::{Path, PathBuf};
use std::process::Command;
use std::time::Duration;

pub type Row = HashMap<String, String>;

pub const SMALL_SPEC: &str = r#"
digits = 40
[[family]]
title = "Small"
summand = "H(k)/(3*k+n)^p"
for = ["n in 1..2", "p in 2..4"]
"#;

pub struct Run {
    pub code: i32,
    pub out: String,
    pub err: String,
}

pub struct Place(tempfile::TempDir);

pub fn project(path: &str) -> String {
    Path::new(env!("CARGO_MANIFEST_DIR")).join(path).to_str().unwrap().into()
}

pub fn solved(summand: &str, from: i64, digits: u32) -> Evaluation {
    let mut options = Options::default();
    (options.from, options.digits) = (Some(from), digits);
    eval(summand, &options).unwrap()
}

pub fn rows(path: impl AsRef<Path>) -> Vec<Row> {
    csv::Reader::from_path(path).unwrap().deserialize().map(Result::unwrap).collect()
}

/// A reference value rounded by MPFR, as the program prints it.
pub fn rounded(value: &str, digits: usize) -> String {
    let (negative, text, exponent) =
        Float::with_val(4000, Float::parse(value).unwrap()).to_sign_string_exp(10, Some(digits));
    format!("{}{}.{}e{}", if negative { "-" } else { "" }, &text[..1], &text[1..], exponent.unwrap() - 1)
}

impl Place {
    pub fn new() -> Self {
        Self(tempfile::tempdir().unwrap())
    }

    /// A folder with `spec.toml` in it.
    pub fn with_spec(spec: &str) -> Self {
        let place = Self::new();
        place.write("spec.toml", spec);
        place
    }

    pub fn path(&self, name: &str) -> PathBuf {
        self.0.path().join(name)
    }

    pub fn write(&self, name: &str, content: impl AsRef<[u8]>) {
        std::fs::create_dir_all(self.path(name).parent().unwrap()).unwrap();
        std::fs::write(self.path(name), content).unwrap();
    }

    pub fn read(&self, name: &str) -> String {
        std::fs::read_to_string(self.path(name)).unwrap()
    }

    pub fn command(&self, args: &[&str]) -> Command {
        let mut command = Command::new(env!("CARGO_BIN_EXE_eulersum"));
        command.args(args).current_dir(self.0.path()).env("EULERSUM_CACHE", self.path("cache"));
        command
    }

    pub fn run(&self, args: &[&str]) -> Run {
        self.run_with_input(args, "")
    }

    pub fn run_with_input(&self, args: &[&str], input: impl Into<Vec<u8>>) -> Run {
        let output = assert_cmd::Command::from_std(self.command(args))
            .write_stdin(input)
            .timeout(Duration::from_secs(600))
            .output()
            .unwrap();
        let text = |bytes| String::from_utf8(bytes).unwrap();
        Run { code: output.status.code().unwrap(), out: text(output.stdout), err: text(output.stderr) }
    }

    /// Runs a command line without quotes, and expects this exit status.
    #[track_caller]
    pub fn expect(&self, code: i32, line: &str) -> Run {
        let run = self.run(&line.split(' ').collect::<Vec<_>>());
        assert_eq!(run.code, code, "{line}\n{}{}", run.out, run.err);
        run
    }

    #[track_caller]
    pub fn ok(&self, line: &str) -> String {
        self.expect(0, line).out
    }

    /// Expects exit status 2, and a message with all of `causes`.
    #[track_caller]
    pub fn refuses(&self, line: &str, causes: &[&str]) {
        let run = self.expect(2, line);
        assert!(causes.iter().all(|cause| run.err.contains(cause)), "{line}: {}", run.err);
    }

    /// The files that must not depend on how they were computed.
    pub fn stable_files(&self, out: &str) -> [String; 3] {
        ["catalog.csv", "appendix.tex", "standalone.tex"].map(|name| self.read(&format!("{out}/{name}")))
    }
}
