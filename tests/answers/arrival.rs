//! Arrival time against minimal time under one valuation.

use fastrand::Rng;
use pta::prelude::*;
use pta::{ArrivalTime, Error, Valuation};

use crate::models::{self, Delivery, TARGET, delivery, ended, fixed, point};

#[test]
fn each_piece_has_its_expression() {
    let answer = Delivery::new().arrival(delivery::Parcel::Home).run().unwrap();
    insta::assert_snapshot!(answer);
    let arrival = answer.arrival_time().unwrap();
    let at = |loading, detour| arrival.at([("loading", loading), ("detour", detour)]);
    let times =
        [at(0, 0), at(5, 3), at(5, 4), at(9, 0)].map(|time| time.map(|time| time.to_string()));
    assert_eq!(times.each_ref().map(Option::as_deref), [Some("3"), Some("9"), Some("> 9"), None]);
    assert_eq!(answer.optimum().unwrap().to_string(), "3");
    let by_four = "loading >= 0 && detour >= 0 && detour <= 1 && loading + detour <= 3";
    assert_eq!(arrival.by(4), by_four.parse().unwrap());
}

#[cfg(feature = "serde")]
#[test]
fn arrival_time_serialises() {
    let query = Delivery::new().arrival(delivery::Parcel::Home).fix(delivery::Param::loading, 0);
    let json = serde_json::to_value(query.deadline(4).run().unwrap()).unwrap();
    let row = |name: &str, op, rhs| serde_json::json!({"terms": {name: "1"}, "op": op, "rhs": rhs});
    let when = [row("loading", "=", "0"), row("detour", ">=", "0"), row("detour", "<=", "1")];
    let expected = serde_json::json!({
        "status": "exact",
        "optimum": {"value": "3", "attained": true},
        "constraint": [when],
        "arrival": [{"terms": {"detour": "1"}, "constant": "3", "attained": true, "when": when}],
    });
    assert_eq!(json, expected);
}

/// The time that the pieces give, read as a user would. At most one may hold the valuation.
fn by_pieces(arrival: &ArrivalTime, valuation: &Valuation) -> Option<Optimum> {
    let holds = |text: String| text.parse::<Constraint>().unwrap().contains(valuation);
    let mut pieces = arrival.pieces().filter(|piece| holds(piece.valuations().to_string()));
    let piece = pieces.next()?;
    assert!(pieces.next().is_none(), "pieces overlap at {valuation}:\n{arrival}");
    let terms = piece.terms().map(|(name, weight)| weight * valuation.get(name).unwrap());
    let time = terms.sum::<Rational>() + piece.constant();
    Some(if piece.is_attained() { Optimum::Attained(time) } else { Optimum::Above(time) })
}

#[test]
fn random_models_agree_with_min_time_at_sample_points() {
    let mut reached = 0;
    for seed in 0..200 {
        let (model, mut rng) = (models::random(seed), Rng::with_seed(seed));
        let limited =
            |query: pta::Query<'static>| if seed % 2 == 0 { query.deadline(5) } else { query };
        let Some(answer) = ended(limited(model.arrival(TARGET))) else { continue };
        let arrival = answer.arrival_time().unwrap();
        if let Some(plain) = ended(limited(model.arrival(TARGET)).reductions(false)) {
            assert_eq!(plain.to_string(), answer.to_string(), "seed {seed}");
        }
        if let Some(fastest) = ended(limited(model.min_time(TARGET))) {
            assert_eq!(fastest.optimum(), answer.optimum(), "seed {seed}");
        }
        for valuation in (0..8).map(|_| point(&mut rng)) {
            let Some(alone) = ended(fixed(limited(model.min_time(TARGET)), &valuation)) else {
                continue;
            };
            assert_eq!(arrival.at(&valuation).as_ref(), alone.optimum(), "seed {seed}");
            assert_eq!(by_pieces(arrival, &valuation).as_ref(), alone.optimum(), "seed {seed}");
            assert_eq!(answer.constraint().contains(&valuation), alone.optimum().is_some());
            reached += usize::from(alone.optimum().is_some());
        }
    }
    assert!(reached > 400, "only {reached} points");
}

#[test]
fn a_stopped_search_gives_only_settled_times() {
    let mut settled = 0;
    for seed in 0..100 {
        let (model, mut rng) = (models::random(seed), Rng::with_seed(seed));
        let Some(whole) = ended(model.arrival(TARGET)) else { continue };
        for states in (0..whole.stats().states).step_by(1 + whole.stats().states as usize / 8) {
            let Err(Error::Stopped(stopped)) =
                model.arrival(TARGET).max_states(states).quiet().run()
            else {
                continue;
            };
            assert!(stopped.proven().intersection(stopped.undecided()).is_empty(), "seed {seed}");
            assert_eq!(stopped.proven_optimum(), None);
            let open = |valuation: &Valuation| stopped.undecided().contains(valuation);
            for valuation in (0..6).map(|_| point(&mut rng)).filter(|valuation| !open(valuation)) {
                let time = by_pieces(stopped.proven_arrival_time().unwrap(), &valuation);
                assert_eq!(time, whole.arrival_time().unwrap().at(&valuation), "seed {seed}");
                settled += usize::from(time.is_some());
            }
            assert_eq!(stopped.resume().quiet().run().unwrap(), whole, "seed {seed}");
        }
    }
    assert!(settled > 50, "only {settled} points");
}
