//! No output replaces an input, or another output.

use crate::{Ran, Scratch, command};

const INPUTS: [(&str, &str); 3] = [
    (
        "model.imi",
        "var x : clock; p : parameter; #include \"part.imi\";
        init := {discrete = loc[a] := l; continuous = x = 0 & p >= 0}",
    ),
    (
        "part.imi",
        "automaton a actions: ; loc l: x <= p when x >= 1 goto m; accepting loc m: True end",
    ),
    ("goal.imiprop", "#synth EF(accepting)"),
];

const SYNTH: &str = "synth model.imi goal.imiprop";

fn folder() -> Scratch {
    let scratch = Scratch::new();
    for (name, text) in INPUTS {
        scratch.write(name, text);
    }
    std::fs::create_dir(scratch.0.path().join("sub")).unwrap();
    scratch
}

fn run(scratch: &Scratch, arguments: &str) -> Ran {
    command(arguments).current_dir(&scratch.0).output().unwrap().into()
}

#[track_caller]
fn assert_refused(scratch: &Scratch, ran: Ran, other: &str) {
    assert_eq!(ran.exiting(2).saying(&format!("{other} are the same file")).stdout, "");
    for (name, text) in INPUTS {
        assert_eq!(scratch.read(name), text);
    }
    assert!(!scratch.0.path().join("new").exists());
}

#[test]
fn an_input_is_not_replaced() {
    let scratch = folder();
    let convert = "convert model.imi goal.imiprop --to imi --property-out".to_owned();
    let options =
        ["--zone-graph", "--plot", "--timeline"].map(|option| format!("{SYNTH} {option}"));
    for start in options.into_iter().chain([convert]) {
        for (name, _) in INPUTS {
            for path in [name.into(), format!("./sub/../{name}"), scratch.path(name)] {
                let ran = run(&scratch, &format!("{start} {path}"));
                assert_refused(&scratch, ran, &format!("the input `{name}`"));
            }
        }
    }
}

#[test]
fn two_outputs_do_not_share_a_file() {
    let scratch = folder();
    for second in ["--plot new", "--timeline ./new", "--plot sub/../new"] {
        let ran = run(&scratch, &format!("{SYNTH} --zone-graph new {second}"));
        assert_refused(&scratch, ran, "`--zone-graph new`");
    }
    // The second time, the files of the first are replaced.
    for _ in 0..2 {
        run(&scratch, &format!("{SYNTH} --zone-graph new --plot sub/new")).exiting(0);
        assert!(
            scratch.read("new").starts_with("digraph")
                && scratch.read("sub/new").starts_with("<svg")
        );
    }
}

#[cfg(unix)]
#[test]
fn links_hide_no_clash() {
    use std::os::unix::fs::symlink;

    let scratch = folder();
    let at = |name| scratch.0.path().join(name);
    symlink("model.imi", at("soft")).unwrap();
    std::fs::hard_link(at("part.imi"), at("hard")).unwrap();
    symlink("../new", at("sub/dangling")).unwrap();
    symlink("sub/dangling", at("chain")).unwrap();
    symlink(".", at("here")).unwrap();
    symlink("circle", at("circle")).unwrap();
    for (options, other) in [
        ("--plot soft", "the input `model.imi`"),
        ("--plot hard", "the input `part.imi`"),
        ("--plot new --timeline chain", "`--plot new`"),
        ("--plot new --timeline here/new", "`--plot new`"),
    ] {
        assert_refused(&scratch, run(&scratch, &format!("{SYNTH} {options}")), other);
    }
    run(&scratch, &format!("{SYNTH} --plot circle")).exiting(1).saying("cannot write");
    run(&scratch, &format!("{SYNTH} --plot /dev/null --timeline /dev/null")).exiting(0);
}

#[cfg(unix)]
#[test]
fn standard_output_is_an_output_too() {
    let scratch = folder();
    let appending = |arguments: &str, name| {
        let file =
            std::fs::File::options().append(true).create(true).open(scratch.0.path().join(name));
        Ran::from(
            command(arguments).current_dir(&scratch.0).stdout(file.unwrap()).output().unwrap(),
        )
    };
    assert_refused(&scratch, appending("check model.imi", "part.imi"), "the input `part.imi`");
    let convert = "convert model.imi goal.imiprop --to imi --property-out out";
    assert_refused(&scratch, appending(convert, "out"), "standard output");
    appending(SYNTH, "out").exiting(0);
    assert_eq!(scratch.read("out"), "reachable when:\n1 <= p\n");
}
