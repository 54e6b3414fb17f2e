//! What a test writes to hold an answer to its word.

use std::panic::{AssertUnwindSafe, catch_unwind};
use std::time::Duration;

use num_rational::Ratio;
use pta::prelude::*;

use self::relay::{Param, Switch};
use crate::{Outcome, assert_set};

pta! {
    model Relay {
        unit ms;
        clock x;
        param hold in 1..=10 = 7, bounce[2] in 0..=0 = 0;

        automaton Switch {
            initial loc Open while x <= hold;
            loc Closed, Burnt;
            Open -> Closed when x == hold + bounce[0] + bounce[1];
            Open -> Burnt when x > 5;
        }

        // No name of the user's is taken.
        automaton Point { initial loc Here; }
    }
}

fn failure(assertion: impl FnOnce()) -> String {
    *catch_unwind(AssertUnwindSafe(assertion)).unwrap_err().downcast().unwrap()
}

#[test]
fn optima_and_points_compare_with_numbers() -> Outcome {
    let fastest = Relay::new().min_time(Switch::Closed).fix(Param::hold, 2.5).run()?;
    let (optimum, point) = (fastest.optimum().unwrap(), fastest.point().unwrap());
    assert!(optimum <= 10 && optimum > 2_u8 && optimum == 2.5 && *optimum == Ratio::new(5, 2));
    assert!(point.hold == 2.5 && point.hold != 2 && point.bounce[1] == 0);
    assert!(point.hold < f64::INFINITY && point.hold.partial_cmp(&f64::NAN).is_none());
    fastest.assert_at(&point);

    let burnt = Relay::new().to_dynamic().min_time("Switch::Burnt").run()?;
    assert!(burnt.optimum().unwrap() > 5 && burnt.optimum().unwrap() < 5.000001);
    assert!(burnt.point().unwrap()["hold"] > 5);
    let seven = Rational::from_integer(7.into());
    assert!(Optimum::Below(seven.clone()) < 7 && Optimum::Below(seven) > 6.99);
    assert_eq!(Optimum::Unbounded.partial_cmp(&7), None);
    Ok(())
}

#[test]
fn options_take_floats_text_and_durations_exactly() -> Outcome {
    let closes = || Relay::new().reach(Switch::Closed);
    let held = |query: pta::Query<'_, Relay>| {
        query.run().map(|answer| answer.constraint().project(["hold"]))
    };
    assert_set(&held(closes().fix(Param::hold, 1.1))?, "10*hold == 11");
    assert_set(&held(closes().fix(Param::hold, "4/3"))?, "3*hold == 4");
    assert_set(&held(closes().deadline(Duration::from_micros(1500)))?, "1 <= hold && 2*hold <= 3");
    let bounded = Relay::new().inevitable(Switch::Closed).within(Duration::from_millis(3));
    assert_set(&held(bounded)?, "1 <= hold && hold <= 3");

    let unitless = crate::runs::Watchdog::new().deadlock_free().deadline(Duration::from_secs(1));
    for (error, cause) in [
        (held(closes().fix(Param::hold, 4.0 / 3.0)).unwrap_err(), "has been rounded"),
        (held(closes().deadline(0.1 + 0.2)).unwrap_err(), "has been rounded"),
        (held(closes().slack(f64::NAN)).unwrap_err(), "`NaN` is no number"),
        (held(closes().deadline("soon")).unwrap_err(), "`soon` is no number"),
        (unitless.run().unwrap_err(), "unit ms;"),
    ] {
        assert!(error.to_string().contains(cause), "{error}");
    }
    Ok(())
}

#[test]
fn assertions_hold_within_what_was_asked() -> Outcome {
    let model = Relay::new();
    model.safe(Switch::Burnt).assume("hold <= 5").run()?.assert_everywhere();
    model.reach(Switch::Burnt).fix(Param::hold, 5).run()?.assert_nowhere();
    model.reach(Switch::Burnt).run()?.assert_at(model.settings());
    model.worst_time(Switch::Closed | Switch::Burnt).run()?.assert_everywhere();
    Ok(())
}

#[test]
fn a_failed_assertion_shows_the_run() -> Outcome {
    let model = Relay::new();
    let (safe, burns) = (model.safe(Switch::Burnt).run()?, model.reach(Switch::Burnt).run()?);
    let vacuous = model.safe(Switch::Burnt).fix(Param::hold, 11).quiet().run()?;
    let failures = [
        failure(|| safe.assert_everywhere()),
        failure(|| safe.assert_nowhere()),
        failure(|| safe.assert_at(model.settings())),
        failure(|| safe.assert_at([("hodl", 1)])),
        failure(|| burns.assert_everywhere()),
        failure(|| burns.assert_nowhere()),
        failure(|| vacuous.assert_everywhere()),
        failure(|| vacuous.assert_nowhere()),
    ];
    insta::assert_snapshot!(failures.join("\n\n"));
    Ok(())
}

#[test]
fn no_assertion_passes_for_a_bad_reason() -> Outcome {
    let model = Relay::new().to_dynamic();
    let projected = model.safe("Switch::Burnt").project(["bounce[0]"]).run()?;
    assert!(failure(|| projected.assert_everywhere()).contains("without the projection"));
    assert!(failure(|| projected.assert_at([("bounce[0]", 0)])).contains("without the projection"));
    assert!(projected.holds_at(model.settings()).is_err());
    let unattained = model.min_param("Switch::Burnt", "hold").run()?;
    assert!(unattained.constraint().is_empty());
    assert!(failure(|| unattained.assert_nowhere()).contains("the optimum is > 5"));
    let part = model.reach("Switch::Burnt").first().run()?;
    assert!(failure(|| part.assert_everywhere()).contains("only a part"));
    Ok(())
}
