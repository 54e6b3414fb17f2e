//! `pta synth` and `pta convert` on the questions about whole runs.

use crate::{Scratch, printed, pta};

#[test]
fn a_property_file_asks_what_the_flags_do() {
    let scratch = Scratch::new();
    for (property, flags) in [
        ("DeadlockFree", "deadlock-free"),
        ("Cycle", "cycle"),
        ("NZCycle", "cycle --non-zeno"),
        (
            "CycleThrough(loc[door] = open, loc[door] = shut)",
            "cycle --target door::open --target door::shut",
        ),
        ("AF(loc[door] = open)", "inevitable --eager --target door::open"),
    ] {
        let property = format!("property := #synth {property};\n");
        let file = scratch.write("read.imiprop", &property);
        assert_eq!(
            printed(&format!("synth window.imi {file}")),
            printed(&format!("synth window.imi --query {flags}"))
        );
        let out = scratch.path("written.imiprop");
        printed(&format!("convert window.imi --to imi --query {flags} --property-out {out}"));
        assert_eq!(scratch.read("written.imiprop"), property);
    }
}

#[test]
fn json_has_no_optimum_and_tells_how_a_witness_ends() {
    let json =
        pta("synth window.imi --query deadlock-free --witness --format json").exiting(0).json();
    assert!(json["optimum"].is_null());
    insta::assert_snapshot!(
        serde_json::to_string_pretty(&json["witness"]["blocked"]).unwrap()
            + &json["witness"]["ending"].to_string()
    );
}

#[test]
fn an_option_that_a_question_cannot_use_is_refused() {
    for (flags, remark) in [
        ("cycle --within 3", "`cycle` cannot use `--within`"),
        ("deadlock-free --deadline 3", "`deadlock-free` cannot use `--deadline`"),
        ("leads-to --target door::open", "`leads-to` needs `--trigger`"),
        ("reach --target door::open --target door::shut", "takes one target"),
    ] {
        pta(&format!("synth window.imi --query {flags}")).exiting(2).saying(remark);
    }
}

#[test]
fn the_worst_time_has_its_pieces_and_a_plot_with_the_best() {
    let scratch = Scratch::new();
    let asked = "synth window.imi --query worst-time --target !door::shut";
    let json = pta(&format!("{asked} --format json")).exiting(0).json();
    assert_eq!(json["worst_time"][0]["constant"], "10");
    for (axes, legend) in [("p", "arrival time"), ("p,q", "jitter")] {
        printed(&format!("{asked} --jitter --axes {axes} --plot {}", scratch.path("p.svg")));
        assert!(scratch.read("p.svg").contains(legend));
    }
    pta("synth window.imi --query max-value --target door::open")
        .exiting(2)
        .saying("needs `--term`");
}

#[test]
fn same_behaviour_takes_its_point_from_the_command_line() {
    let ask = "synth rich.imi --query same-behaviour --around";
    assert_eq!(
        crate::printed(&format!("{ask} p=3")),
        "the same behaviour when:\n9 <= 4*p && 4*p < 29\n"
    );
    crate::pta(&format!("{ask} p=-1")).exiting(1).saying("outside the domain");
    crate::pta("synth rich.imi rich.imiprop --around p=1")
        .exiting(2)
        .saying("cannot use `--around`");
}
