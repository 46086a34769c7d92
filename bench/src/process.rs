//! Wall time and peak memory of a whole process.

use std::io::{self, Read};
use std::process::{Command, ExitStatus, Stdio};
use std::sync::mpsc::{self, Receiver};
use std::thread;
use std::time::{Duration, Instant};

use wait4::Wait4;

/// A process that ended by itself.
#[derive(Debug)]
pub struct Finished {
    pub status: ExitStatus,
    pub stdout: String,
    pub stderr: String,
    pub seconds: f64,
    /// Peak resident memory.
    pub peak_bytes: u64,
}

/// Runs `command` with no input. A process that outlasts `timeout` is killed, and gives `None`.
pub fn measure(command: &mut Command, timeout: Duration) -> io::Result<Option<Finished>> {
    command.stdin(Stdio::null()).stdout(Stdio::piped()).stderr(Stdio::piped());
    let start = Instant::now();
    let mut child = command.spawn()?;
    let stdout = drain(child.stdout.take().expect("piped above"));
    let stderr = drain(child.stderr.take().expect("piped above"));

    // The pipes close when the process ends, so its end is seen at once and without polling.
    let text = |pipe: Receiver<_>| pipe.recv_timeout(timeout.saturating_sub(start.elapsed()));
    let (Ok(stdout), Ok(stderr)) = (text(stdout), text(stderr)) else {
        child.kill()?;
        child.wait()?;
        return Ok(None);
    };
    let usage = child.wait4()?;
    Ok(Some(Finished {
        seconds: start.elapsed().as_secs_f64(),
        status: usage.status,
        stdout: stdout?,
        stderr: stderr?,
        peak_bytes: usage.rusage.maxrss,
    }))
}

fn drain(mut pipe: impl Read + Send + 'static) -> Receiver<io::Result<String>> {
    let (sender, receiver) = mpsc::channel();
    thread::spawn(move || {
        let mut bytes = Vec::new();
        sender.send(pipe.read_to_end(&mut bytes).map(|_| String::from_utf8_lossy(&bytes).into_owned()))
    });
    receiver
}

#[cfg(all(test, unix))]
mod tests {
    use super::*;

    #[test]
    fn output_and_status_are_kept() {
        let mut command = Command::new("sh");
        command.args(["-c", "echo answer; echo complaint >&2; exit 2"]);
        let run = measure(&mut command, Duration::MAX).unwrap().unwrap();
        assert_eq!((run.stdout.as_str(), run.stderr.as_str()), ("answer\n", "complaint\n"));
        assert_eq!(run.status.code(), Some(2));
    }

    #[test]
    fn an_endless_process_is_cut_off() {
        assert!(measure(Command::new("sleep").arg("100000"), Duration::ZERO).unwrap().is_none());
    }
}
