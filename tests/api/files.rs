//! Models that are read from our own language while the program runs, and `free`.

use pta::prelude::*;

use crate::{Outcome, assert_fails, assert_set};

const WATCHDOG: &str = concat!(env!("CARGO_MANIFEST_DIR"), "/examples/pta/watchdog.pta");

#[test]
fn a_free_parameter_is_asked_about_with_the_others_at_their_settings() -> Outcome {
    let model = Model::from_pta_file(WATCHDOG)?;
    let safe = || model.safe("Dog::Reset");
    let expected = "period == 50 && jitter == 5 && 55 < timeout && timeout <= 1000";
    assert_set(safe().free("timeout").run()?.constraint(), expected);
    assert_set(safe().at_settings().free("timeout").run()?.constraint(), expected);
    assert_set(safe().free("timeout").at_settings().run()?.constraint(), expected);
    assert_eq!(safe().free("timeout").free("period").run()?, safe().fix("jitter", "5ms").run()?);
    assert_fails(safe().free("patience").run(), "no parameter `patience`");
    Ok(())
}

#[test]
fn a_compiled_model_and_its_source_file_give_the_same_answer() -> Outcome {
    pta! {
        model Kettle {
            clock x;
            param boil in 1..=9 = 4, lid in 0..=2 = 1;
            automaton Water { initial loc Cold; loc Hot; Cold -> Hot when x >= boil + lid; }
        }
    }
    let this_file = concat!(env!("CARGO_MANIFEST_DIR"), "/", file!());
    let read = Model::from_pta_file(this_file)?.min_time("Water::Hot").free("boil").run()?;
    let compiled = Kettle::new().min_time(kettle::Water::Hot).free(kettle::Param::boil).run()?;
    assert_eq!(read.to_string(), "minimal time: 2\nattained when:\nboil == 1 && lid == 1");
    assert_eq!(compiled.to_string(), read.to_string());
    assert_fails(Model::from_pta_file_named(this_file, "Pot"), "there is no model `Pot`");
    Ok(())
}

#[test]
fn a_mistake_in_a_text_is_drawn_at_its_place() {
    let text = "model M {\n    automaton A { initial loc S; S -> T; }\n}";
    assert_fails(Model::from_pta(text), "<model>:2:39");
    assert_fails(Model::from_pta("model A {} model B {}"), "several models");
}
