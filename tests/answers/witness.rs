//! Runs that show an answer.

use fastrand::Rng;
use pta::prelude::*;
use pta::{Error, StopReason, Valuation, Witness};

use crate::models::{self, Delivery, TARGET, delivery, ended, fixed, point};
use crate::trains_example::{Trains, trains};

#[test]
fn the_trains_run_to_a_timetable() {
    let answer = Trains::new().min_time(trains::Goal::BothArrived).run().unwrap();
    let witness = answer.witness().unwrap().unwrap();
    let alice = witness.steps().filter(|step| step.edges().any(|edge| edge.automaton == "Alice"));
    let times: Vec<_> = alice.map(|step| step.time().to_string()).collect();
    assert_eq!(times, ["225", "350", "350", "405"]);
    insta::assert_snapshot!(witness);
}

pta! {
    model Lock {
        clock x in 0..=5;
        param hold;
        var tries in 0..=3 = 0;
        var alarm: bool = false;
        var spare: bool = false;
        action knock;

        automaton Door {
            initial loc Shut;
            loc Open;
            Shut -> Shut on knock when x > 2 && tries < 2 do { x = 0; tries += 1; }
            Shut -> Open when tries == 2 && x == hold && hold < 1 && !spare do { alarm = true; }
        }

        automaton Guest {
            initial urgent loc Arriving;
            loc Waiting;
            Arriving -> Waiting on knock;
            Waiting -> Waiting on knock when x < 3;
        }
    }
}

#[test]
fn a_valuation_outside_the_safe_set_gets_a_run_that_breaks_it() {
    let safe = Lock::new().safe(lock::Door::Open).run().unwrap();
    let hold = |numer: i32| lock::Valuation { hold: Rational::new(numer.into(), 3.into()) };
    insta::assert_snapshot!(safe.witness_at(hold(1)).unwrap().unwrap());
    assert_eq!(safe.witness_at(hold(3)).unwrap(), None);
    assert_eq!(safe.witness_at(hold(-1)).unwrap(), None);
    assert!(!safe.constraint().contains(safe.witness().unwrap().unwrap().valuation()));
    let misspelt = safe.witness_at([("hodl", 0)]).unwrap_err();
    assert!(misspelt.to_string().contains("`hold`"), "{misspelt}");
}

#[test]
fn a_witness_search_obeys_the_limits() {
    let (model, cancel) = (Delivery::new(), pta::Cancel::new());
    let answer = model.reach(delivery::Parcel::Home).cancel_with(&cancel).run().unwrap();
    cancel.cancel();
    assert!(matches!(answer.witness(), Err(Error::WitnessStopped(StopReason::Cancelled))));
}

#[cfg(feature = "serde")]
#[test]
fn a_witness_serialises() {
    let answer = Delivery::new().min_time(delivery::Parcel::Van).run().unwrap();
    let expected = serde_json::json!({
        "valuation": {"loading": "0", "detour": "0"},
        "time": "2",
        "start": {
            "time": "0", "delay": "0", "action": null, "edges": [],
            "locations": {"Parcel": "Depot"}, "variables": {}, "clocks": {"x": "0"},
        },
        "steps": [{
            "time": "2", "delay": "2", "action": null,
            "edges": [{
                "automaton": "Parcel", "from": "Depot", "to": "Van",
                "text": "Depot -> Van when x >= loading && x >= 2 do { x = 0; }",
            }],
            "locations": {"Parcel": "Van"}, "variables": {}, "clocks": {"x": "0"},
        }],
    });
    assert_eq!(serde_json::to_value(answer.witness().unwrap()).unwrap(), expected);
}

/// The witness, or `None` if its search is a long one. Any other error fails the test.
fn found(result: Result<Option<Witness>, Error>, seed: u64) -> Option<Option<Witness>> {
    match result {
        Err(Error::WitnessStopped(_)) => None,
        result => Some(result.unwrap_or_else(|error| panic!("seed {seed}: {error}"))),
    }
}

/// Whether `value` is the optimum, or lies on its right side by at most `slack`.
fn is_near(value: &Rational, optimum: &Optimum, slack: &Rational) -> bool {
    match optimum {
        Optimum::Attained(best) => (value - best) * (value - best) <= slack * slack,
        Optimum::Above(best) => best < value && *value <= best + slack,
        Optimum::Below(best) => best - slack <= *value && value < best,
        Optimum::Unbounded => true,
    }
}

#[test]
fn witnesses_of_random_models_meet_their_answers() {
    let mut shown = 0;
    for seed in 0..300 {
        let model = models::random(seed);
        let slack = Rational::new(1.into(), 7.into());
        let value_of = |name: Option<&str>, witness: &Witness| match name {
            Some(name) => witness.valuation().get(name).unwrap().clone(),
            None => witness.time(),
        };
        let questions = [
            (model.reach(TARGET), None),
            (model.min_time(TARGET), None),
            (model.min_param(TARGET, "p"), Some("p")),
            (model.max_param(TARGET, "q"), Some("q")),
        ];
        for (query, param) in questions {
            let has_slack = seed % 2 == 0;
            let query = if has_slack { query.slack(&slack) } else { query };
            let query = if seed % 3 == 0 { query.deadline(4) } else { query };
            let Some(answer) = ended(query) else { continue };
            let Some(witness) = found(answer.witness(), seed) else { continue };
            let is_reached = answer.optimum().is_some() || !answer.constraint().is_empty();
            assert_eq!(witness.is_some(), is_reached, "seed {seed}");
            let Some(witness) = witness else { continue };
            shown += 1;
            assert!(seed % 3 != 0 || witness.time() <= Rational::from_integer(4.into()));
            assert!(
                answer.constraint().is_empty() || answer.constraint().contains(witness.valuation())
            );
            if let Some(optimum) = answer.optimum() {
                let default = Rational::from_integer(i32::from(!optimum.is_attained()).into());
                let slack = if has_slack { &slack } else { &default };
                assert!(is_near(&value_of(param, &witness), optimum, slack), "seed {seed}");
            }
        }
    }
    assert!(shown > 500, "only {shown} witnesses");
}

#[test]
fn a_run_under_a_given_valuation_is_a_fastest_one() {
    let mut compared = 0;
    for seed in 0..200 {
        let (model, mut rng) = (models::random(seed), Rng::with_seed(seed));
        let Some(answer) = ended(model.min_time(TARGET)) else { continue };
        let valuation: Valuation = point(&mut rng);
        let Some(alone) = ended(fixed(model.min_time(TARGET), &valuation)) else { continue };
        let Some(witness) = found(answer.witness_at(&valuation), seed) else { continue };
        assert_eq!(witness.is_some(), alone.optimum().is_some(), "seed {seed}");
        if let (Some(witness), Some(optimum)) = (witness, alone.optimum()) {
            let slack = Rational::from_integer(i32::from(!optimum.is_attained()).into());
            assert_eq!(witness.valuation(), valuation);
            assert!(is_near(&witness.time(), optimum, &slack), "seed {seed}");
            compared += 1;
        }
    }
    assert!(compared > 40, "only {compared} runs");
}
