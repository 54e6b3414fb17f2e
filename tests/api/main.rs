//! The macros and the Rust API, as a user's crate sees them.

mod agreement;
mod asserting;
mod cluster;
mod corners;
mod crossing;
mod designs;
mod examples;
mod extremes;
mod files;
mod imitator;
mod include;
mod language;
pub mod lints;
mod notices;
mod queries;
mod runs;
mod sources;
mod stopping;
mod warnings;

type Outcome = Result<(), Box<dyn std::error::Error + Send + Sync>>;

#[track_caller]
fn assert_set(constraint: &pta::Constraint, expected: &str) {
    assert_eq!(*constraint, expected.parse().unwrap());
}

#[track_caller]
fn assert_fails<T: std::fmt::Debug>(outcome: Result<T, pta::Error>, cause: &str) {
    let error = outcome.unwrap_err().to_string();
    assert!(error.contains(cause), "{error}");
}

/// After a change to a message, run this with `TRYBUILD=overwrite` and read the difference.
#[test]
fn mistakes_get_their_messages() {
    trybuild::TestCases::new().compile_fail("tests/ui/*/*.rs");
}
