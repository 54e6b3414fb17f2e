//! Options, the forms of an answer, and mistakes in a question.

use num_rational::Ratio;
use pta::Error;
use pta::prelude::*;

use crate::{Outcome, assert_set};

pta! {
    model Door {
        clock x;
        param delay in 1..7, free in ..;

        automaton Leaf {
            initial loc Shut;
            loc Open, Ajar, Jammed;

            Shut -> Open when x >= delay;
            Shut -> Ajar when x > delay + 1 && x >= free;
            #[allow(false_guard)]
            Shut -> Jammed when x < 0;
        }
    }
}

use door::{Leaf, Param};

#[test]
fn any_exact_number_is_an_option() -> Outcome {
    let fastest = || Door::new().min_time(Leaf::Open).fix(Param::free, -1_i64);
    let half = Rational::new(1.into(), 2.into());
    let expected = "free == -1 && 1 <= delay && delay <= 3/2";
    assert_set(fastest().slack(Ratio::new(1_i64, 2)).run()?.constraint(), expected);
    assert_set(fastest().slack(&half).run()?.constraint(), expected);
    assert_set(
        fastest().slack(9).deadline(half * Rational::from_integer(3.into())).run()?.constraint(),
        expected,
    );
    let fixed = fastest().fix(Param::delay, 2).fix(Param::delay, 3_u8).run()?;
    assert_eq!(fixed.optimum(), Some(&Optimum::Attained(Rational::from_integer(3.into()))));
    assert_eq!(fastest().reductions(false).threads(2).run()?, fastest().run()?);
    Ok(())
}

#[test]
fn every_kind_of_answer_has_its_text() -> Outcome {
    let model = Door::new();
    let answers = [
        model.reach(Leaf::Open).deadline(2),
        model.safe(Leaf::Open).deadline(2),
        model.safe(Leaf::Open),
        model.min_time(Leaf::Open),
        model.min_time(Leaf::Open).fix(Param::free, 0).first(),
        model.min_time(Leaf::Ajar),
        model.min_time(Leaf::Ajar).slack(1),
        model.min_time(Leaf::Jammed),
        model.max_param(Leaf::Open, Param::delay),
        model.min_param(Leaf::Open, Param::free),
    ];
    let texts: Vec<_> = answers
        .into_iter()
        .map(|query| Ok(query.run()?.to_string()))
        .collect::<Result<_, Error>>()?;
    insta::assert_snapshot!(texts.join("\n\n"));
    Ok(())
}

#[test]
fn mistakes_are_errors_that_name_the_cause() {
    let model = Door::new().to_dynamic();
    let deep = (0..100_000).fold(Target::text("true"), |target, _| !target);
    let errors = [
        model.reach("Leaf::Opne").run(),
        model.reach("Leaf::Open &&").run(),
        model.reach("x * x > 1").run(),
        model.reach("Leaf::Open").within(3).run(),
        model.cycle().until("Leaf::Open").run(),
        model.deadlock_free().deadline(3).run(),
        model.inevitable("Leaf::Open").within("x + 1").run(),
        model.safe("Leaf::Open").assume("x < 1").run(),
        model.reach(deep).run(),
        model.min_param("Leaf::Open", "dealy").run(),
        model.reach("Leaf::Open").fix("x", 1).run(),
        model.min_time("Leaf::Open").slack(-1).run(),
        model.property().run(),
    ];
    let errors = errors.map(Result::unwrap_err);
    assert!(errors.iter().all(|error| matches!(error, Error::Question(_))));
    insta::assert_snapshot!(errors.map(|error| error.to_string()).join("\n"));
}

#[test]
fn leaving_a_range_is_an_error_that_shows_the_edge() {
    pta! {
        model Counter {
            var n in 0..=2;
            automaton A { initial loc L; L -> L do { n += 2; } }
            goal Odd = n == 1;
        }
    }
    let overflow = Counter::new().reach(counter::Goal::Odd).run().unwrap_err();
    assert!(matches!(&overflow, Error::Run(text) if text.contains("L -> L")), "{overflow}");
}

#[test]
fn a_dynamic_model_has_its_class_checked_when_it_is_asked() {
    let mut builder = Model::builder("Both");
    builder.clock("x").clock("y").clock("idle").param("p").automaton("A", |a| {
        a.loc("L").initial();
        a.edge("L", "L").when("x == p && y > 1");
    });
    let model = builder.build().unwrap();
    assert_eq!((model.is_lu(), model.is_one_clock(), model.warnings().len()), (false, false, 1));
    assert!(
        matches!(model.decide_reachable("A::L"), Err(Error::Class(text)) if text.contains("`p`"))
    );
    assert!(matches!(model.decide_min_time("A::L"), Err(Error::Class(_))));
    assert!(matches!(model.decide_reach("A::L"), Err(Error::Class(text)) if text.contains("`y`")));
    assert!(matches!(model.decide_min_param("A::L", "p"), Err(Error::Class(_))));
    assert!(matches!(builder.clock("x").build(), Err(Error::Model(_))));
}

#[test]
fn everything_crosses_threads() {
    fn shared<T: Send + Sync + Clone + std::fmt::Debug + 'static>() {}
    shared::<(Door, Model, Target<Door>, Answer<Door>, Error, pta::Query<'static, Door>)>();
}

#[cfg(feature = "serde")]
#[test]
fn an_answer_serialises_as_the_command_prints_it() -> Outcome {
    let answer = Door::new().min_time(Leaf::Open).run()?;
    let expected = serde_json::json!({
        "status": "exact",
        "optimum": {"value": "1", "attained": true},
        "constraint": [[{"terms": {"delay": "1"}, "op": "=", "rhs": "1"}]],
    });
    assert_eq!(serde_json::to_value(&answer)?, expected);
    Ok(())
}
