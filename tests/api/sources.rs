//! Rules for the engine's own source that the compiler cannot enforce.

use std::fs;
use std::path::Path;

/// Each statement of the Rust files below `folder` that is not a test, on one line after its path.
fn statements(folder: &Path) -> Vec<String> {
    let mut found = Vec::new();
    for entry in fs::read_dir(folder).unwrap() {
        let path = entry.unwrap().path();
        if path.file_stem().is_some_and(|stem| stem == "tests") {
            continue;
        }
        if path.is_dir() {
            found.extend(statements(&path));
        } else if path.extension().is_some_and(|extension| extension == "rs") {
            let text = fs::read_to_string(&path).unwrap();
            let code = text.split("#[cfg(test)]\nmod tests {").next().unwrap();
            for statement in code.split([';', '{', '}']) {
                let words: Vec<_> = statement.split_whitespace().collect();
                found.push(format!("{}: {}", path.display(), words.join(" ")));
            }
        }
    }
    found
}

#[track_caller]
fn assert_absent(folders: &[&str], is_forbidden: impl Fn(&str) -> bool) {
    let root = Path::new(env!("CARGO_MANIFEST_DIR"));
    let mut statements: Vec<_> =
        folders.iter().flat_map(|folder| statements(&root.join(folder))).collect();
    assert!(!statements.is_empty());
    statements.retain(|statement| is_forbidden(statement));
    assert!(statements.is_empty(), "{statements:#?}");
}

/// A new question is then an error wherever it needs a decision.
#[test]
fn questions_are_told_apart_only_by_their_signature_or_a_full_match() {
    assert_absent(&["src", "pta-core", "pta-macros"], |statement| {
        let is_compared = ["== Question::", "!= Question::", "[Question::"]
            .iter()
            .any(|test| statement.contains(test));
        is_compared || (statement.contains("matches!(") && statement.contains("Question::"))
    });
}

/// A new field of a network is then an error in each reduction that copies or compares it.
#[test]
fn no_reduction_fills_in_fields_that_it_has_not_considered() {
    assert_absent(&["pta-core/src/reduce"], |statement| statement.contains("..Default::default()"));
}
