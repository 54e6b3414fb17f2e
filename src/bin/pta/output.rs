//! The two streams, files, and the exit status.

use std::fmt::Display;
use std::io::{self, ErrorKind, Write};
use std::path::Path;

use pta_core::draft::ReadError;
use pta_core::lower::ConvertError;

/// The exit status.
#[derive(Clone, Copy, PartialEq, Eq)]
pub enum Status {
    Done = 0,
    BadInput = 1,
    BadUsage = 2,
    Stopped = 3,
}

/// What ends the command before its work is done.
pub struct Failure {
    status: Status,
    message: String,
}

impl Failure {
    pub fn input(message: impl Display) -> Failure {
        Failure { status: Status::BadInput, message: format!("error: {message}") }
    }

    pub fn usage(message: impl Display) -> Failure {
        Failure { status: Status::BadUsage, ..Failure::input(message) }
    }

    pub fn report(self) -> Status {
        remark(self.message);
        self.status
    }
}

impl From<ReadError> for Failure {
    fn from(error: ReadError) -> Failure {
        Failure { status: Status::BadInput, message: error.to_string() }
    }
}

impl From<ConvertError> for Failure {
    fn from(error: ConvertError) -> Failure {
        Failure::input(error)
    }
}

impl From<pta::Error> for Failure {
    fn from(error: pta::Error) -> Failure {
        Failure::input(error)
    }
}

/// Writes to standard output. A reader that has left, as `head` does, has had what it wanted.
pub fn print(text: &str) -> Result<(), Failure> {
    let mut stream = io::stdout().lock();
    match stream.write_all(text.as_bytes()).and_then(|()| stream.flush()) {
        Err(error) if error.kind() != ErrorKind::BrokenPipe => {
            Err(Failure::input(format!("cannot write to standard output: {error}")))
        }
        _ => Ok(()),
    }
}

pub fn print_json(value: &impl serde::Serialize) -> Result<(), Failure> {
    print(&(serde_json::to_string(value).map_err(Failure::input)? + "\n"))
}

/// Writes a line to standard error.
pub fn remark(text: impl Display) {
    write_aside(&format!("{text}\n"));
}

/// Writes to standard error, in one piece. If that fails, there is nowhere left to say so.
pub fn write_aside(text: &str) {
    _ = io::stderr().write_all(text.as_bytes());
}

pub fn save(path: &Path, text: &str) -> Result<(), Failure> {
    std::fs::write(path, text)
        .map_err(|error| Failure::input(format!("cannot write `{}`: {error}", path.display())))
}
