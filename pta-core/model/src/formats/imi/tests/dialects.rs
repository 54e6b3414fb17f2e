//! How the dialect is told.

use super::{edges, read, refusal, warnings, with_edge};
use crate::formats::imi::{Dialect, Options, read_str};
use crate::network::Cell;

const SWAP: &str = "when True do {i := j, j := i} goto l;";

fn is_doubted(model: &str) -> bool {
    warnings(&read(model)).iter().any(|text| text.contains("does not show its dialect"))
}

#[test]
fn signs_settle_the_dialect() {
    let model = with_edge(SWAP);
    let cases = [
        (format!("{model} property := unreachable i = 1;"), Dialect::V2),
        (format!("{model} /* old */"), Dialect::V2),
        (format!("{model} -- not actions: at all"), Dialect::V2),
        (model.replace("i :=", "i' ="), Dialect::V2),
        (model.replace("synclabs", "actions"), Dialect::V3),
        (model.replace("discrete", "rational"), Dialect::V3),
    ];
    for (model, dialect) in cases {
        assert_eq!(
            (super::dialect_of(&read(&model)), is_doubted(&model)),
            (dialect, false),
            "{model}"
        );
    }
}

#[test]
fn a_guess_is_told_only_where_it_matters() {
    assert!(is_doubted(&with_edge(SWAP)));
    assert!(is_doubted(&with_edge("when True do {x := i, i := 1} goto l;")));
    assert!(is_doubted(&with_edge("when x <= 5 --3\n goto l;")));
    assert!(is_doubted(
        &with_edge("when True do {i' = j, j' = i} goto l;").replace("synclabs", "actions")
    ));
    assert!(!is_doubted(&with_edge("when True do {i := j + i, j := 0, x := i} goto l;")));
    assert_eq!(super::dialect_of(&read(&with_edge(SWAP))), Dialect::V3);
}

#[test]
fn the_option_overrides_the_signs() {
    let model = with_edge("when x <= 5 --3\n do {i := 1, j := i} goto l;");
    let as_read = |dialect| {
        let loaded =
            read_str(&model, None, Options { dialect: Some(dialect), ..Options::default() })
                .unwrap();
        assert!(loaded.warnings.is_empty());
        edges(&loaded.network).concat()
    };
    assert_eq!(as_read(Dialect::V2), "l -> l when x <= 5 do { j = i; i = 1; }");
    assert_eq!(as_read(Dialect::V3), "l -> l when x <= 8 do { i = 1; j = i; }");
}

#[test]
fn dashes_are_no_comment_in_a_new_model() {
    let new = |edge| with_edge(edge).replace("synclabs", "actions");
    assert_eq!(edges(&read(&new("when x <= 5--3 goto l;")).network), ["l -> l when x <= 8"]);
    assert!(refusal(&new("-- remark"), None).contains("these are two minus signs"));
}

#[test]
fn a_lone_equals_sign_assigns_only_in_the_old_dialect() {
    let old = with_edge("when True do {i = 5, x = 0} goto l;");
    assert_eq!(edges(&read(&old).network), ["l -> l do { i = 5; x = 0; }"]);
    assert!(read(&old).warnings.is_empty());
    assert!(is_doubted(&old.replace("discrete", "rational")));

    let new = read(&old.replace("synclabs", "actions"));
    let written: Vec<_> = new.network.writes().map(|write| write.cell()).collect();
    assert!(matches!(written[..], [Cell::Real(_)]), "{written:?}");
    let [variable, clock] = warnings(&new)[..] else { panic!("{:?}", warnings(&new)) };
    assert!(variable.contains("assigns nothing") && clock.contains("assignment to the clock"));
}
