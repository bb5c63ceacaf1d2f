//! The `rustward` command again, since cargo gives a package's tests only its own binaries.

fn main() -> std::process::ExitCode {
    rustward::cli::main()
}
