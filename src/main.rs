fn main() -> std::process::ExitCode {
    matchdesk::run(std::env::args_os())
}
