//! The `rustward` command.

fn main() -> std::process::ExitCode {
    rustward::cli::main()
}
