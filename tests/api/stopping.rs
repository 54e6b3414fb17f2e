//! Limits, partial answers, resumption, progress and cancellation.

use std::time::Duration;

use pta::prelude::*;
use pta::{Cancel, StopReason};

use crate::examples::trains::{Trains, trains};
use crate::{Outcome, assert_fails, assert_set};

pta! {
    /// `Done` is reachable just for whole values of `p`, so no search for it ends.
    pub model Endless {
        clock x, y;
        param p;

        automaton A {
            initial loc Ticking while x <= 1;
            loc Done;

            Ticking -> Ticking when x == 1 do { x = 0; }
            Ticking -> Done when x == 0 && y == p;
        }
    }
}

#[test]
fn each_limit_stops_a_search_with_its_reason() {
    let cancel = Cancel::new();
    let query = Endless::new().reach(endless::A::Done).timeout(Duration::from_secs(60));
    let mut calls = 0;
    let watched = query.clone().cancel_with(&cancel).on_progress(|_| {
        calls += 1;
        cancel.cancel();
    });
    for (query, reason) in [
        (query.clone().max_states(5), StopReason::MaxStates),
        (query.clone().max_memory(0), StopReason::MaxMemory),
        (query.timeout(Duration::from_millis(1)), StopReason::Timeout),
        (watched, StopReason::Cancelled),
    ] {
        assert_eq!(query.run().unwrap_err().stopped().unwrap().reason(), reason);
    }
    assert!(calls > 0);
}

#[test]
fn a_partial_answer_lies_around_the_true_one() -> Outcome {
    let error = Endless::new().reach(endless::A::Done).max_states(3).run().unwrap_err();
    let stopped = error.stopped().unwrap();
    let holds = |set: &Constraint, p: i32| set.contains([("p", p)]);
    assert!(holds(stopped.proven(), 0) && !holds(stopped.proven(), 9));
    assert!(holds(stopped.undecided(), 9) && !holds(stopped.undecided(), 0));
    assert!(stopped.to_string().starts_with("partial answer: the state limit was reached\n"));

    let further = stopped.resume().max_states(30).run().unwrap_err();
    assert!(holds(further.stopped().unwrap().proven(), 9));
    let narrowed = stopped.resume().deadline(2).run()?;
    assert_set(narrowed.constraint(), "p == 0 || p == 1 || p == 2");
    Ok(())
}

#[test]
fn a_resumed_search_loses_no_work() -> Outcome {
    let model = Trains::new();
    let query = model.min_time(trains::Bob::A).threads(1);
    let error = query.clone().max_states(10).run().unwrap_err();
    let stopped = error.stopped().unwrap();
    assert_eq!(stopped.proven_optimum(), None);
    assert_set(stopped.proven(), "false");
    let least = stopped.bounds().best_possible.as_ref().unwrap().value().unwrap();
    assert!(*least <= Rational::from_integer(210.into()));
    #[cfg(feature = "serde")]
    assert_eq!(serde_json::to_value(stopped)?["status"], "partial");

    assert!(Endless::new().resume(stopped).run().is_err());
    let mut start = None;
    let resumed =
        model.resume(stopped).on_progress(|now| _ = start.get_or_insert(now.stats.states));
    let answer = resumed.run()?;
    assert_eq!(start, Some(10));
    assert_eq!(answer, query.run()?);
    assert_eq!(answer.sample().unwrap().D1.to_string(), "10");
    Ok(())
}

#[test]
fn an_lu_question_ends_where_the_general_search_does_not() -> Outcome {
    pta! {
        /// `Late` needs a whole number between `p + 3` and `q`, which no finite union describes.
        model Rounds<LU> {
            clock x, y;
            param p, q;

            automaton A {
                initial loc Ticking while x <= 1;
                loc Late, Never;

                Ticking -> Ticking when x == 1 do { x = 0; }
                Ticking -> Late when x == 0 && p + 3 <= y && y <= q;
                Late -> Never when y < 3;
            }
        }
    }
    let model = Rounds::new();
    assert!(!model.decide_reachable(rounds::A::Never)?);
    assert_eq!(model.decide_min_time(rounds::A::Never)?.optimum(), None);
    let soonest = model.decide_min_time(rounds::A::Late)?;
    assert_eq!(soonest.optimum().unwrap().to_string(), "3");
    assert_eq!(soonest.sample().unwrap().p.to_string(), "0");
    let general = model.reach(rounds::A::Late).max_states(200).run();
    assert!(general.is_err_and(|error| error.stopped().is_some()));
    Ok(())
}

/// Stops a search after each number of states until it ends, and checks that `whole` lies between
/// what is proven and what is open. Gives the last stop.
pub fn stop_everywhere<M>(query: &pta::Query<'_, M>, whole: &pta::Constraint) -> pta::Stopped
where
    M: Clone,
{
    let stops = (1..500).map_while(|states| query.clone().max_states(states).run().err());
    let checked = stops.map(|error| {
        let stopped = error.stopped().unwrap();
        assert!(stopped.proven().implies(whole), "{stopped}");
        assert!(whole.implies(&stopped.proven().union(stopped.undecided())), "{stopped}");
        stopped.clone()
    });
    checked.last().unwrap()
}

#[test]
fn very_many_waiting_states_leave_a_box_around_them_open() -> Outcome {
    let mut model = Model::builder("Fan");
    model.param("p").param("q").automaton("A", |a| {
        a.loc("Start").initial();
        a.loc("Done");
        for way in 0..100 {
            a.loc(format!("Way{way}"));
            let guard = format!("{way} < p && p < {way}.5 && q == {}", 1 + way % 7);
            a.edge("Start", format!("Way{way}")).when(guard);
            a.edge(format!("Way{way}"), "Done");
        }
    });
    let query = model.build()?.reach("A::Done");
    let error = query.clone().max_states(1).run().unwrap_err();
    assert_set(error.stopped().unwrap().undecided(), "0 < p && p < 99.5 && 1 <= q && q <= 7");
    stop_everywhere(&query, query.clone().run()?.constraint());
    Ok(())
}

#[test]
fn a_stopped_search_for_a_part_keeps_the_ties_with_its_best_open() -> Outcome {
    let query = Endless::new()
        .min_param(Target::text("A::Ticking && x == 0 && y + p == 10"), endless::Param::p);
    let last = stop_everywhere(&query.first(), &"p == 0".parse()?);
    assert_set(last.undecided(), "0 <= p && p <= 1");
    Ok(())
}

#[test]
fn a_search_for_a_part_ends_at_a_time_that_is_only_approached() -> Outcome {
    // Each round of the loop takes no time, and adds one valuation to the whole answer.
    let mut model = Model::builder("Rounds");
    model.clock("x").clock("y").param("p").automaton("A", |a| {
        a.loc("Start").initial();
        a.loc("Counting").urgent();
        a.loc("Done");
        a.edge("Start", "Counting").when("x > 1").update("y = 0");
        a.edge("Counting", "Counting").update("y = y + 1");
        a.edge("Counting", "Done").when("y == p");
    });
    let query = model.build()?.min_time("A::Done").max_states(200);
    assert_fails(query.clone().run(), "the state limit was reached");
    assert!(query.first().run()?.constraint().contains([("p", 0)]));
    Ok(())
}
