//! The `rescue-elite` command.

fn main() -> std::process::ExitCode {
    rescue_elite::cli::run()
}
