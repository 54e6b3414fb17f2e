//! Signals, pipes and the limits of a process.
#![cfg(target_os = "linux")]

use std::io::Write;
use std::process::{Child, Command, Stdio};
use std::time::Duration;

use crate::{Ran, Scratch, command, pta};

/// Waits until the command has set its handlers, of which that for SIGTERM is the last.
fn await_handler(child: &Child) {
    let is_caught = || {
        let status = std::fs::read_to_string(format!("/proc/{}/status", child.id())).unwrap();
        let mask = status.lines().find_map(|line| line.strip_prefix("SigCgt:")).unwrap();
        u64::from_str_radix(mask.trim(), 16).unwrap() & 1 << 14 != 0
    };
    let mut attempts = std::iter::repeat_with(|| std::thread::sleep(Duration::from_millis(10)));
    assert!(attempts.by_ref().take(6_000).any(|()| is_caught()));
}

fn send(signal: &str, child: &Child) {
    let kill = format!("kill -{signal} {}", child.id());
    assert!(Command::new("sh").args(["-c", &kill]).status().unwrap().success());
}

const ENDLESS: &str =
    "synth endless.imi --target accepting --timeout 60 --max-memory 500M --format json";

#[test]
fn ctrl_c_and_sigterm_print_the_partial_answer() {
    for signal in ["INT", "TERM"] {
        let child = command(ENDLESS).stdout(Stdio::piped()).stderr(Stdio::piped()).spawn().unwrap();
        await_handler(&child);
        send(signal, &child);
        let ran = Ran::from(child.wait_with_output().unwrap()).exiting(3);
        assert_eq!(ran.json()["reason"], "cancelled");
        assert!(!ran.stderr.contains('\r'), "a pipe gets no progress line");
    }
}

#[test]
fn a_search_stops_before_the_system_refuses_it_memory() {
    let question =
        "synth faults/memory-behaviour.imi --query same-behaviour --around p=2 --around q=2";
    for (limit, options) in [("-d 100000", ""), ("-v 200000", "--max-memory 10G")] {
        let own = command(&format!("{question} --format json {options}"));
        let mut shell = Command::new("sh");
        shell.args(["-c", &format!("ulimit {limit} && exec \"$0\" \"$@\"")]);
        shell
            .arg(own.get_program())
            .args(own.get_args())
            .current_dir(own.get_current_dir().unwrap());
        assert_eq!(Ran::from(shell.output().unwrap()).exiting(3).json()["reason"], "max-memory");
    }
}

#[test]
fn a_second_ctrl_c_ends_at_once() {
    // Nobody reads the FIFO, so the command would wait on it for ever.
    let scratch = Scratch::new();
    assert!(Command::new("mkfifo").arg(scratch.0.path().join("fifo")).status().unwrap().success());
    let mut command = command(&format!("{ENDLESS} --plot {}", scratch.path("fifo")));
    let mut child = command.stdout(Stdio::piped()).stderr(Stdio::null()).spawn().unwrap();
    await_handler(&child);
    send("INT", &child);
    let mut answer = std::io::BufReader::new(child.stdout.take().unwrap());
    std::io::BufRead::read_line(&mut answer, &mut String::new()).unwrap();
    // A signal that follows the first too closely counts as its echo.
    while child.try_wait().unwrap().is_none() {
        send("INT", &child);
        std::thread::sleep(Duration::from_millis(50));
    }
    assert_eq!(child.wait().unwrap().code(), Some(130));

    pta(&format!("check {}", scratch.path("fifo"))).exiting(1).saying("not a regular file");
}

#[test]
fn closed_pipes_are_no_failure() {
    for arguments in [
        "synth swap.imi --stats",
        "check features.imi",
        "convert swap.imi --to imi",
        "completions zsh",
    ] {
        let (reader, writer) = std::io::pipe().unwrap();
        drop(reader);
        let status = command(arguments).stdout(writer.try_clone().unwrap()).stderr(writer).status();
        assert_eq!(status.unwrap().code(), Some(0), "{arguments}");
    }
}

#[test]
fn an_answer_that_cannot_be_written_is_a_failure() {
    let full = std::fs::File::options().write(true).open("/dev/full").unwrap();
    let ran = Ran::from(command("synth swap.imi").stdout(full).output().unwrap());
    ran.exiting(1).saying("cannot write to standard output");
}

#[test]
fn a_model_may_come_through_a_pipe() {
    let mut command = command("synth /dev/stdin");
    let mut child =
        command.stdin(Stdio::piped()).stdout(Stdio::piped()).stderr(Stdio::null()).spawn().unwrap();
    child.stdin.take().unwrap().write_all(include_bytes!("models/swap.imi")).unwrap();
    assert!(
        Ran::from(child.wait_with_output().unwrap()).exiting(0).stdout.starts_with("safe when")
    );
}
