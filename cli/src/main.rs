//! The `zubr` command.

fn main() -> std::process::ExitCode {
    zubr_cli::internals::main()
}
