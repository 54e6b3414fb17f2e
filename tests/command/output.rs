//! What goes where: pictures into files, long answers to a terminal, and advice to standard error.

use crate::{Ran, Scratch, command, pta};

const ENDLESS: &str = "synth endless.imi --query reach --target accepting";

#[test]
fn a_name_that_promises_another_format_is_refused() {
    for option in ["--plot x.png", "--timeline x.PDF", "--zone-graph x.svg"] {
        pta(&format!("synth window.imi {option}")).exiting(2).saying("convert the file");
    }
    let scratch = Scratch::new();
    pta(&format!("{ENDLESS} --max-states 5 --plot {}", scratch.path("plot.out"))).exiting(3);
    assert!(scratch.read("plot.out").starts_with("<svg"));
}

#[test]
fn an_axis_takes_a_range() {
    let scratch = Scratch::new();
    let plot = format!("{ENDLESS} --max-states 5 --plot {} --range", scratch.path("plot.svg"));
    pta(&format!("{plot} p=100..300")).exiting(3);
    assert!(scratch.read("plot.svg").contains(">250<"));
    pta(&format!("{plot} p=3..1")).exiting(2).saying("the lower end must come first");
    pta(&format!("{plot} pp=1..3")).exiting(1).saying("did you mean `p`?");
}

#[test]
fn the_zone_graph_shrinks_without_stopping_the_search() {
    let scratch = Scratch::new();
    let nodes = |states: u32| {
        let mutex = "../../../examples/imi/mutex.imi ../../../examples/imi/exclusion.imiprop";
        let file = scratch.path("graph.dot");
        pta(&format!("synth {mutex} --zone-graph {file} --zone-graph-states {states}")).exiting(0);
        scratch
            .read("graph.dot")
            .lines()
            .filter(|line| line.contains("[label") && !line.contains("->"))
            .count()
    };
    assert_eq!(nodes(1), 3);
    assert!(nodes(20) > 20);
}

#[test]
fn the_environment_sets_a_default_time_limit() {
    let run = |limit, options| {
        let mut command = command(&format!("{ENDLESS} {options}"));
        Ran::from(command.env("PTA_TIMEOUT", limit).output().unwrap())
    };
    run("0", "--max-states 50").exiting(3).saying("raise `--timeout`");
    run("0", "--max-states 50 --timeout 1000").exiting(3).saying("raise `--max-states`");
    run("soon", "--max-states 50").exiting(2).saying("`PTA_TIMEOUT` is \"soon\"");
}

#[test]
fn advice_names_the_flags_and_the_parameter() {
    // Here all large values are decided at once, so a bound would not help.
    let ran = pta(&format!("{ENDLESS} --max-states 5")).saying("keep `p` away from 0");
    assert!(!ran.saying("give `p` one value with `--fix`").stderr.contains("bound"));
    pta("synth window.imi --query min-time --target door::open --deadline 5 --max-states 0")
        .exiting(3)
        .saying("bound `q` and `p`, as with `--assume 'q <= 100 && p <= 100'`");
}

#[cfg(target_os = "linux")]
#[test]
fn only_a_terminal_gets_a_long_answer_abridged() {
    use std::fs::File;
    use std::io::Read;
    use std::os::unix::ffi::OsStrExt;

    use rustix::pty::{OpenptFlags, grantpt, openpt, ptsname, unlockpt};

    let on_a_terminal = |arguments: &str| {
        let screen =
            openpt(OpenptFlags::RDWR | OpenptFlags::NOCTTY | OpenptFlags::CLOEXEC).unwrap();
        grantpt(&screen).and_then(|()| unlockpt(&screen)).unwrap();
        let name = ptsname(&screen, Vec::new()).unwrap();
        let terminal = File::create(std::ffi::OsStr::from_bytes(name.as_bytes())).unwrap();
        let child =
            command(arguments).stdout(terminal).stderr(std::process::Stdio::piped()).spawn();
        let mut shown = Vec::new();
        // A terminal whose other side has closed ends with an error.
        _ = File::from(screen).read_to_end(&mut shown);
        let ran = Ran::from(child.unwrap().wait_with_output().unwrap());
        Ran { stdout: String::from_utf8(shown).unwrap().replace('\r', ""), ..ran }
    };
    let long = format!("{ENDLESS} --max-states 60");
    insta::assert_snapshot!(on_a_terminal(&long).saying("`--full`, a pipe").stdout);
    assert_eq!(on_a_terminal(&format!("{long} --full")).stdout, pta(&long).stdout);
    let (short, json) = (format!("{ENDLESS} --max-states 6"), format!("{long} --format json"));
    for whole in [short, json] {
        assert_eq!(on_a_terminal(&whole).stdout, pta(&whole).stdout);
    }
}

#[test]
fn json_has_the_warnings_of_the_reader() {
    let scratch = Scratch::new();
    let json = |start: &str, options: &str, status| {
        let text = format!(
            "var x : clock; p : parameter; automaton a actions: ; loc l: x <= p when x >= 1 goto m;
            accepting loc m: True end init := {{discrete = loc[a] := l; continuous = {start}}}"
        );
        let model = scratch.write("model.imi", &text);
        let asked = "--query reach --target accepting --format json";
        pta(&format!("synth {model} {asked} {options}")).exiting(status).json()
    };
    let free = "`init` leaves the parameter `p` free: it may be any number, even a negative one";
    for (options, status) in [("", 0), ("--max-states 0", 3)] {
        let answer = json("x = 0", options, status);
        assert_eq!(answer["model_warnings"], serde_json::json!([free]));
        assert_eq!(answer.get("warnings"), None);
    }
    assert_eq!(json("x = 0 & p >= 0", "", 0).get("model_warnings"), None);
}
