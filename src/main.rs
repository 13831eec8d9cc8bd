//! The `eulersum` program.

fn main() -> std::process::ExitCode {
    eulersum::run_program()
}
