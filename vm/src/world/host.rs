//! What differs between operating systems.

pub use platform::*;

#[cfg(unix)]
mod platform {
    use std::process::Command;
    use std::time::Duration;

    use rustix::event::{PollFd, PollFlags, Timespec, poll};
    use rustix::time::{ClockId, clock_gettime};

    pub fn stdin_is_ready(patience: Duration) -> bool {
        let stdin = std::io::stdin();
        let timeout = Timespec::try_from(patience).unwrap_or_default();
        match poll(&mut [PollFd::new(&stdin, PollFlags::IN)], Some(&timeout)) {
            Ok(ready) => ready > 0,
            Err(error) => error != rustix::io::Errno::INTR,
        }
    }

    pub fn cpu_time() -> Option<Duration> {
        clock_gettime(ClockId::ProcessCPUTime).try_into().ok()
    }

    pub fn host_name() -> String {
        rustix::system::uname().nodename().to_string_lossy().into_owned()
    }

    pub fn shell(line: &str) -> Command {
        let mut command = Command::new("sh");
        command.args(["-c", line]);
        command
    }
}

#[cfg(not(unix))]
mod platform {
    use std::process::Command;
    use std::time::Duration;

    /// There is no portable way to ask, so reading blocks.
    pub fn stdin_is_ready(patience: Duration) -> bool {
        !patience.is_zero()
    }

    pub fn cpu_time() -> Option<Duration> {
        None
    }

    pub fn host_name() -> String {
        std::env::var("COMPUTERNAME").unwrap_or_default()
    }

    pub fn shell(line: &str) -> Command {
        let mut command = Command::new("cmd");
        command.args(["/C", line]);
        command
    }
}
