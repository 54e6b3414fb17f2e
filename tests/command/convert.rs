//! `pta convert`: what it writes gives the answers of what it read.

use std::path::{Path, PathBuf};

use pta::{Answer, Constraint, Model, Target};

use crate::{Scratch, printed, pta};

fn path(name: &str) -> PathBuf {
    Path::new(env!("CARGO_MANIFEST_DIR")).join("tests/command").join(name)
}

/// The models that have a property file, without their extension.
fn stems() -> Vec<String> {
    let files =
        std::fs::read_dir(path("models/random")).unwrap().map(|entry| entry.unwrap().path());
    let models = files.filter(|file| file.extension().unwrap() == "imi");
    let mut stems: Vec<_> =
        models.map(|model| format!("random/{}", model.file_stem().unwrap().display())).collect();
    stems.sort();
    stems.push("features".into());
    stems
}

fn read(stem: &str) -> Model {
    Model::from_imi_files(path(&format!("{stem}.imi")), path(&format!("{stem}.imiprop"))).unwrap()
}

/// The answers to several questions, which between them depend on all of a model.
pub fn answers(model: &Model, target: &Target) -> Vec<Answer> {
    let first = model.params().next().unwrap();
    let questions = [
        model.reach(target),
        model.safe(target),
        model.min_time(target),
        model.max_param(target, first),
    ];
    questions.map(|question| question.threads(1).max_states(100_000).quiet().run().unwrap()).into()
}

fn own_answers(model: &Model) -> Vec<Answer> {
    answers(model, &model.property_target())
}

#[test]
fn imi_files_come_back_with_the_same_answers() {
    let scratch = Scratch::new();
    for stem in stems() {
        let convert = |files: &str| {
            let model = printed(&format!(
                "convert {files} --to imi --property-out {}",
                scratch.path("out")
            ));
            (model, scratch.read("out"))
        };
        let (model, property) = convert(&format!("{stem}.imi {stem}.imiprop"));
        let back = Model::from_imi(&model, Some(&property)).unwrap();
        let expected = own_answers(&read(&format!("models/{stem}")));
        assert!(!expected[0].constraint().is_empty(), "{stem} reaches its target");
        assert_eq!(own_answers(&back), expected, "{stem}");

        let files = [scratch.write("a.imi", &model), scratch.write("a.imiprop", &property)];
        assert_eq!(convert(&files.join(" ")).1, property, "{stem}");
    }
}

#[test]
fn an_old_model_becomes_a_new_one() {
    let scratch = Scratch::new();
    let out = scratch.path("new.imiprop");
    let ran = pta(&format!("convert swap.imi --to imi --query min-time --property-out {out}"));
    let ran =
        ran.exiting(0).saying("`from` is renamed to `from_`").saying("`global_time` is added");
    insta::assert_snapshot!(format!("{}\n{}", ran.stdout, scratch.read("new.imiprop")));
    let new = scratch.write("new.imi", &ran.stdout);
    assert_eq!(printed(&format!("synth {new} {out}")), printed("synth swap.imi --query min-time"));
    pta("convert swap.imi --to imi").exiting(0).saying("#synth AGnot(loc[A_] = done_)");
}

/// What the command writes today. `PTA_BLESS=1` renews the file.
mod current {
    include!("converted/current.rs");
}

/// What version 0.1 wrote. It never changes.
mod frozen {
    include!("converted/frozen/features.rs");
}

/// The stems in `current.rs`, with the models that the compiler made of them.
fn compiled() -> Vec<(&'static str, Model)> {
    vec![
        ("random/m10", current::M10::new().to_dynamic()),
        ("random/m12", current::M12::new().to_dynamic()),
        ("random/m13", current::M13::new().to_dynamic()),
        ("random/m14", current::M14::new().to_dynamic()),
        ("random/m15", current::M15::new().to_dynamic()),
        ("random/m16", current::M16::new().to_dynamic()),
        ("random/m18", current::M18::new().to_dynamic()),
        ("random/m23", current::M23::new().to_dynamic()),
        ("features", current::Features::new().to_dynamic()),
        ("rich", current::Rich::new().to_dynamic()),
    ]
}

#[test]
fn the_compiled_blocks_are_what_the_command_writes() {
    let block = |stem| printed(&format!("convert {stem}.imi {stem}.imiprop --to rust"));
    let blocks: Vec<_> = compiled().iter().map(|(stem, _)| block(*stem)).collect();
    if std::env::var_os("PTA_BLESS").is_some() {
        std::fs::write(path("converted/current.rs"), blocks.join("\n")).unwrap();
    }
    assert_eq!(blocks.join("\n"), include_str!("converted/current.rs").replace('\r', ""));
    pta("convert features.imi --to rust").saying("`Param` is renamed to `Param_`");
}

#[test]
fn compiled_blocks_give_the_same_answers() {
    for (stem, model) in compiled() {
        let expected = own_answers(&read(&format!("models/{stem}")));
        assert_eq!(answers(&model, &Target::text("Property")), expected, "{stem}");
    }
}

#[test]
fn files_of_the_first_release_are_still_read() {
    let expected = own_answers(&read("models/features"));
    assert_eq!(own_answers(&read("converted/frozen/features")), expected);
    assert_eq!(answers(&frozen::Features::new().to_dynamic(), &Target::text("Property")), expected);
    assert_ne!(*expected[1].constraint(), "false".parse::<Constraint>().unwrap());
}

#[test]
fn what_the_macro_cannot_say_is_named() {
    let rich = include_str!("models/rich.imi")
        .replace("share : rational;", "share : rational; s : int stack;");
    let scratch = Scratch::new();
    let file =
        scratch.write("m.imi", &rich.replace("return turn", "while False do done return turn"));
    pta(&format!("convert {file} --to rust"))
        .exiting(1)
        .saying("cannot say `while`, the type `int stack` of `s`");
}

#[test]
fn automata_are_drawn() {
    insta::assert_snapshot!(printed("convert features.imi --to dot"));
}

#[test]
fn a_name_stays_text_in_a_diagram() {
    let scratch = Scratch::new();
    let file = scratch.write("a &lt; b.imi", include_str!("models/window.imi"));
    assert!(printed(&format!("convert {file} --to dot")).starts_with("digraph \"a &amp;lt; b\" {"));
    assert!(printed(&format!("convert {file} --to rust")).contains("pub model ALtB {"));
}
