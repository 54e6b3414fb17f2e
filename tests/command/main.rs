//! The `pta` command, run as a user runs it.

mod answers;
mod check;
mod convert;
mod ends;
mod manual;
mod output;
mod overwrite;
mod own_language;
mod patterns;
mod process;
mod promises;
mod runs;
mod synth;
mod to_imi;
mod witnesses;

use std::process::Command;

/// The command with these arguments, in the folder of the models. Single quotes group words.
fn command(arguments: &str) -> Command {
    let mut command = Command::new(env!("CARGO_BIN_EXE_pta"));
    command.current_dir(concat!(env!("CARGO_MANIFEST_DIR"), "/tests/command/models"));
    for (at, part) in arguments.split('\'').enumerate() {
        if at % 2 == 0 {
            command.args(part.split_whitespace())
        } else {
            command.arg(part)
        };
    }
    command
}

#[derive(Debug)]
struct Ran {
    status: Option<i32>,
    stdout: String,
    stderr: String,
}

impl From<std::process::Output> for Ran {
    fn from(output: std::process::Output) -> Ran {
        let [stdout, stderr] =
            [output.stdout, output.stderr].map(|bytes| String::from_utf8(bytes).unwrap());
        Ran { status: output.status.code(), stdout, stderr }
    }
}

impl Ran {
    #[track_caller]
    fn exiting(self, status: i32) -> Ran {
        assert_eq!(self.status, Some(status), "{}{}", self.stdout, self.stderr);
        self
    }

    #[track_caller]
    fn saying(self, remark: &str) -> Ran {
        assert!(self.stderr.contains(remark), "`{remark}` is not in:\n{}", self.stderr);
        self
    }

    fn json(&self) -> serde_json::Value {
        serde_json::from_str(&self.stdout).unwrap()
    }
}

fn pta(arguments: &str) -> Ran {
    command(arguments).output().unwrap().into()
}

/// The standard output of a run that succeeds.
#[track_caller]
fn printed(arguments: &str) -> String {
    pta(arguments).exiting(0).stdout
}

/// A folder for the files that a test writes.
struct Scratch(tempfile::TempDir);

impl Scratch {
    fn new() -> Scratch {
        Scratch(tempfile::tempdir().unwrap())
    }

    /// The path of a file, as an argument.
    fn path(&self, name: &str) -> String {
        format!("'{}'", self.0.path().join(name).display())
    }

    fn write(&self, name: &str, text: &str) -> String {
        std::fs::write(self.0.path().join(name), text).unwrap();
        self.path(name)
    }

    fn read(&self, name: &str) -> String {
        std::fs::read_to_string(self.0.path().join(name)).unwrap()
    }
}
