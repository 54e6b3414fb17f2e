//! The commands that the manual and `--help` show run as they are written.

use std::fs;
use std::path::Path;

use crate::{Ran, Scratch, command, printed};

const ROOT: &str = env!("CARGO_MANIFEST_DIR");

/// A new folder with the example files, both at its top and at their paths in the repository.
fn examples() -> Scratch {
    let scratch = Scratch::new();
    for path in ["examples/imi", "examples/pta"] {
        let folder = scratch.0.path().join(path);
        fs::create_dir_all(&folder).unwrap();
        for file in fs::read_dir(Path::new(ROOT).join(path)).unwrap().map(Result::unwrap) {
            fs::copy(file.path(), folder.join(file.file_name())).unwrap();
            fs::copy(file.path(), scratch.0.path().join(file.file_name())).unwrap();
        }
    }
    scratch
}

/// What a command line prints, before any pipe or redirection.
fn output(line: &str, scratch: &Scratch) -> String {
    let arguments = line.split(" > ").next().unwrap().split(" | ").next().unwrap();
    let output = command(arguments).current_dir(scratch.0.path()).output().unwrap();
    Ran::from(output).exiting(0).stdout
}

#[test]
fn the_commands_of_the_manual_print_what_it_shows() {
    let scratch = examples();
    let mut count = 0;
    let pages =
        fs::read_dir(Path::new(ROOT).join("docs")).unwrap().map(|entry| entry.unwrap().path());
    for page in pages.filter(|path| path.is_file()).chain([Path::new(ROOT).join("README.md")]) {
        let text = fs::read_to_string(&page).unwrap().replace('\r', "");
        for block in text.split("```") {
            let session = block.strip_prefix("console\n").unwrap_or_default();
            for (line, shown) in
                session.split("$ pta ").filter_map(|example| example.split_once('\n'))
            {
                assert_eq!(output(line, &scratch), shown, "{}: {line}", page.display());
                count += 1;
            }
            let script = block.strip_prefix("sh\n").unwrap_or_default();
            for line in script.lines().filter_map(|line| line.strip_prefix("pta ")) {
                assert_ne!(output(line, &scratch), "", "{}: {line}", page.display());
                count += 1;
            }
        }
    }
    assert!(count >= 4, "only {count} commands were found");
}

#[test]
fn the_examples_of_the_help_run() {
    let scratch = examples();
    for topic in ["", "synth", "check", "convert"] {
        let help = printed(&format!("{topic} --help"));
        let examples = help.split_once("\nExample").unwrap().1;
        let examples = examples.replace("\\\n", "");
        let lines: Vec<_> =
            examples.lines().filter_map(|line| line.trim().strip_prefix("pta ")).collect();
        assert!(!lines.is_empty(), "{help}");
        lines.into_iter().for_each(|line| assert_ne!(output(line, &scratch), "", "{line}"));
    }
}
