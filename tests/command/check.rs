//! `pta check`, help and completions.

use serde_json::json;

use crate::{printed, pta};

#[test]
fn check_reports_sizes_classes_and_the_partition() {
    insta::assert_snapshot!(printed("check window.imi"));
}

#[test]
fn check_speaks_json_and_warns_on_standard_error() {
    let ran = pta("check features.imi features.imiprop --format json").exiting(0);
    let report = ran.saying("`never` never fires").json();
    assert_eq!((&report["sizes"]["locations"], &report["sizes"]["clocks"]), (&json!(5), &json!(4)));
    assert_eq!(
        report["partition"],
        json!({"lower": ["p"], "upper": ["type"], "both": ["q"], "unused": []})
    );
    assert_eq!(report["lu"]["holds"], false);
}

#[test]
fn help_has_examples_and_shells_have_completions() {
    for subcommand in ["", "synth", "check", "convert"] {
        assert!(printed(&format!("{subcommand} --help")).contains("\nExample"));
    }
    for shell in ["bash", "zsh", "fish"] {
        assert!(printed(&format!("completions {shell}")).contains("max-states"));
    }
    pta("").exiting(2).saying("Usage");
}
