use std::process::ExitCode;

fn main() -> ExitCode {
    trigls::run()
}
