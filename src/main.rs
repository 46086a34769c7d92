fn main() -> std::process::ExitCode {
    nvm::commands::main()
}
