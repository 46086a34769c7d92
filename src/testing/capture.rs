//! Output that is kept for a look afterwards.

use std::cell::RefCell;
use std::io::{self, Write};
use std::rc::Rc;

/// A pipe whose reader leaves after so many bytes, which ends a goal that prints without end.
#[derive(Clone)]
pub struct Capture {
    bytes: Rc<RefCell<Vec<u8>>>,
    capacity: usize,
}

impl Capture {
    pub fn new(capacity: usize) -> Capture {
        Capture { bytes: Rc::default(), capacity }
    }

    pub fn lines(&self) -> Vec<String> {
        String::from_utf8_lossy(&self.bytes.borrow()).lines().map(str::to_owned).collect()
    }
}

impl Write for Capture {
    fn write(&mut self, more: &[u8]) -> io::Result<usize> {
        let mut bytes = self.bytes.borrow_mut();
        if bytes.len() > self.capacity {
            return Err(io::ErrorKind::BrokenPipe.into());
        }
        bytes.write(more)
    }

    fn flush(&mut self) -> io::Result<()> {
        Ok(())
    }
}
