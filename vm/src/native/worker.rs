//! Who runs the compiler: a thread of its own, or the thread that asks.

use std::collections::VecDeque;
use std::sync::mpsc::{self, Receiver, Sender};
use std::thread;

use super::compiler::{Compiled, Compiler, Request};
use super::source::Source;

type Delivery = (Request, Vec<Compiled>);

/// Requests are delivered in their order. After one that fails, none is.
pub enum Worker {
    Background {
        requests: Sender<Request>,
        deliveries: Receiver<Delivery>,
    },
    /// It compiles only while it has a credit, which counts bytes of code.
    Foreground {
        compiler: Option<Box<Compiler>>,
        requests: VecDeque<Request>,
        credit: i64,
    },
}

impl Worker {
    /// Nobody waits for the thread. It ends when it finds that the worker has been dropped.
    pub fn in_background(source: Source) -> Option<Worker> {
        let ((requests, inbox), (outbox, deliveries)) = (mpsc::channel(), mpsc::channel());
        let move_away = leaving_this_core();
        let work = move || {
            move_away();
            let mut compiler = Compiler::new(source)?;
            inbox.iter().try_for_each(|request| outbox.send((request, compiler.compile(request)?)).ok())
        };
        thread::Builder::new().name("nvm-native".into()).spawn(work).ok()?;
        thread::yield_now();
        Some(Worker::Background { requests, deliveries })
    }

    pub fn in_foreground(source: Source) -> Option<Worker> {
        let compiler = Some(Box::new(Compiler::new(source)?));
        Some(Worker::Foreground { compiler, requests: VecDeque::new(), credit: 0 })
    }

    pub fn ask(&mut self, request: Request) {
        match self {
            Worker::Background { requests, .. } => drop(requests.send(request)),
            Worker::Foreground { requests, .. } => requests.push_back(request),
        }
    }

    pub fn allow(&mut self, bytes: i64) {
        if let Worker::Foreground { credit, .. } = self {
            *credit = credit.saturating_add(bytes);
        }
    }

    /// Never waits for another thread.
    pub fn next_delivery(&mut self) -> Option<Delivery> {
        match self {
            Worker::Background { deliveries, .. } => deliveries.try_recv().ok(),
            Worker::Foreground { compiler, requests, credit } => {
                let (request, mut working) = (requests.pop_front_if(|_| *credit > 0)?, compiler.take()?);
                let batch = working.compile(request)?;
                *credit -= batch.iter().map(|compiled| compiled.bytes.len() as i64).sum::<i64>();
                *compiler = Some(working);
                Some((request, batch))
            }
        }
    }
}

/// What makes a new thread keep off the caller's core. In a virtual machine, Linux often leaves an idle
/// core asleep, and has the two threads take turns.
#[cfg(target_os = "linux")]
fn leaving_this_core() -> impl FnOnce() + Send {
    use rustix::thread::{CpuSet, sched_getaffinity, sched_getcpu, sched_setaffinity};
    let taken = sched_getcpu();
    move || {
        if let Ok(mut cores) = sched_getaffinity(None)
            && taken < CpuSet::MAX_CPU
        {
            cores.unset(taken);
            // If the host refuses, compiling only takes longer.
            let _ = sched_setaffinity(None, &cores);
        }
    }
}

#[cfg(not(target_os = "linux"))]
fn leaving_this_core() -> impl FnOnce() + Send {
    || ()
}
