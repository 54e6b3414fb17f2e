//! Different ways to the same answer.

use pta::prelude::*;

use crate::Outcome;
use crate::examples::least_parameter::Least;
use crate::examples::trains::{Trains, trains};

#[test]
fn macro_builder_and_file_agree() -> Outcome {
    let mut builder = Model::builder("Least");
    builder.clock("x").param("p1").param("p2").param("p3").automaton("A", |a| {
        a.loc("L1").initial();
        a.loc("L2");
        a.loc("L3");
        a.edge("L1", "L3").when("x < p1 && x == 2");
        a.edge("L1", "L2").when("x < p2 && x == 1").update("x = 0");
        a.edge("L2", "L3").when("x == p1 && x == 2 && x > p2");
        a.edge("L2", "L3").when("x == p1 && x == 2 && x == p3");
    });
    let texts = |model: Model, target: &str| {
        let queries = [
            model.reach(target),
            model.safe(target),
            model.min_time(target),
            model.min_param(target, "p1"),
            model.max_param(target, "p2"),
        ];
        queries.map(|query| query.run().unwrap().to_string())
    };
    let expected = texts(Least::new().to_dynamic(), "A::L3");
    assert_eq!(texts(builder.build()?, "A::L3"), expected);
    assert_eq!(texts(Model::from_imi_file("tests/api/models/least.imi")?, "a::l3"), expected);
    let text = include_str!("models/least.imi");
    assert_eq!(texts(Model::from_imi(text, None)?, "loc[a] = l3"), expected);
    Ok(())
}

#[test]
fn a_property_is_a_ready_question() -> Outcome {
    let model = include_str!("models/least.imi");
    let ask = |property: &str| Model::from_imi(model, Some(property))?.property().run();
    let least = ask("property := #synth EFpmin(loc[a] = l3, p1);")?;
    assert_eq!(least, Least::new().to_dynamic().min_param("A::L3", "p1").run()?);
    let projected = ask("property := #synth EF(loc[a] = l3); projectresult(p1);")?;
    assert_eq!(projected.constraint().to_string(), "2 <= p1");
    assert_eq!(projected.sample().unwrap().to_string(), "p1 = 2");
    Ok(())
}

/// The paper's lemma: minimal time is the minimum of one more parameter, which equals the time on
/// every edge into the target.
#[test]
fn minimal_time_is_a_minimal_parameter() -> Outcome {
    let trains = include_str!("../../examples/imi/trains.imi")
        .replace("x1, x2 : clock", "x1, x2, now : clock")
        .replace("D1, D2 : parameter", "D1, D2, arrival : parameter")
        .replace("x1 = 0 &", "now = 0 & arrival >= 0 & arrival <= 500 & x1 = 0 &");
    let (others, bob) = trains.split_once("automaton bob").unwrap();
    let bob = bob.replace("when at1 = 1 goto at_A", "when at1 = 1 & now = arrival goto at_A");
    let encoded = Model::from_imi(&format!("{others}automaton bob{bob}"), None)?;

    let least = encoded.min_param("bob::at_A", "arrival").max_states(1_000_000).run()?;
    let fastest = Trains::new().min_time(trains::Bob::A).run()?;
    assert_eq!(least.optimum(), fastest.optimum());
    assert_eq!(least.constraint().project(["D1", "D2"]), *fastest.constraint());
    Ok(())
}

#[test]
fn the_lemma_holds_where_no_run_attains_the_minimum() -> Outcome {
    pta! {
        model Strict {
            clock x, now;
            param p in 1.., arrival;
            automaton A {
                initial loc Start;
                loc Middle, End, Timed;
                Start -> Middle when x >= p do { x = 0; }
                Middle -> End when x > 2 * p;
                Middle -> Timed when x > 2 * p && now == arrival;
            }
        }
    }
    let least = Strict::new().min_param(strict::A::Timed, strict::Param::arrival).run()?;
    let fastest = Strict::new().min_time(strict::A::End).run()?;
    assert_eq!(least.optimum(), fastest.optimum());
    assert_eq!(fastest.optimum().unwrap().to_string(), "> 3");
    Ok(())
}
