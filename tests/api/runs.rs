//! The questions about whole runs, on models small enough to work out by hand.

use insta::assert_snapshot;
use pta::Ending;
use pta::prelude::*;

use crate::{Outcome, assert_set};

pta! {
    pub model Watchdog {
        clock x;
        param work in 1..=100;

        automaton Dog {
            initial loc Busy while x <= 5;
            loc Done, Bitten;

            Busy -> Done when x >= work;
            Done -> Bitten when x < work - 1;
        }
    }

    model Spinner {
        clock x, y;
        param period, exit;

        automaton Wheel {
            initial loc Turning while x <= period;
            loc Resting;

            Turning -> Turning when x == period do { x = 0; }
            Turning -> Resting when x >= exit do { y = 0; }
            Resting -> Turning when y >= 1 && y <= period do { x = 0; }
        }
    }

    model Server {
        clock x, cpu;
        param load in 0..=10;
        #[allow(unused_param)]
        param limit;

        automaton Job {
            initial loc Idle;
            loc Queued while x <= 2 stop cpu;
            loc Running while cpu <= load rate cpu = 2;

            Idle -> Queued do { x = 0; cpu = 0; }
            Queued -> Running;
            Running -> Idle when cpu == load;
        }
    }
}

use server::Job;
use spinner::Wheel;
use watchdog::Dog;

#[test]
fn a_deadlock_needs_no_invariant_and_a_time_lock_does() -> Outcome {
    let model = Watchdog::new();
    assert!(model.deadlock_free().run()?.constraint().is_empty());
    assert_set(
        model.deadlock_free().until(Dog::Done).run()?.constraint(),
        "1 <= work && work <= 5",
    );
    let timelock_free = model.timelock_free().run()?;
    assert_set(timelock_free.constraint(), "1 <= work && work <= 5");
    assert!(timelock_free.witness_at([("work", 5)])?.is_none());
    let run = timelock_free.witness()?.unwrap();
    assert_eq!(run.ending(), Ending::TimeLock);
    assert_snapshot!(format!("{timelock_free}\n\n{run}"));
    Ok(())
}

#[test]
fn a_late_deadlock_names_the_invariant_that_blocks_a_step() -> Outcome {
    let mut model = Model::builder("Late");
    model.clock("x").automaton("A", |a| {
        a.loc("Start").initial().invariant("x <= 4");
        a.loc("Stuck").invariant("x <= 5");
        a.loc("Closed").invariant("x <= 1");
        a.edge("Start", "Stuck").when("x == 4");
        a.edge("Stuck", "Closed");
    });
    let run = model.build()?.deadlock_free().run()?.witness()?.unwrap().to_string();
    assert!(run.contains("the invariant `x <= 1` of `A::Closed`"), "{run}");
    Ok(())
}

#[test]
fn a_cycle_may_have_to_take_time_and_to_pass_targets() -> Outcome {
    let model = Spinner::new();
    let any = model.cycle().run()?;
    assert_set(any.constraint(), "period >= 0 && exit >= 0");
    assert_set(model.cycle().non_zeno().run()?.constraint(), "period > 0 && exit >= 0");
    let resting = model.cycle().through(Wheel::Resting).through(Wheel::Turning).run()?;
    assert_set(resting.constraint(), "period >= 1 && 0 <= exit && exit <= period");
    let zeno = any.witness_at([("period", 0), ("exit", 1)])?.unwrap();
    assert_snapshot!(format!("{resting}\n\n{}\n\n{zeno}", resting.witness()?.unwrap()));
    Ok(())
}

#[test]
fn waiting_for_ever_refutes_inevitability_unless_runs_are_eager() -> Outcome {
    let model = Server::new();
    let lazy = model.inevitable(Job::Running).run()?;
    assert!(lazy.constraint().is_empty());
    let eager = model.inevitable(Job::Running).eager().run()?;
    assert_set(eager.constraint(), "0 <= load && load <= 10 && limit >= 0");
    assert_snapshot!(format!("{lazy}\n\n{}", lazy.witness()?.unwrap()));
    Ok(())
}

#[test]
fn a_parameter_as_the_bound_gives_the_response_time() -> Outcome {
    let response = || Server::new().leads_to(Job::Queued, Job::Idle);
    let answer = response().within(server::Param::limit).run()?;
    assert_set(answer.constraint(), "0 <= load && load <= 10 && limit >= 2 + load / 2");
    assert_set(response().within(4).run()?.constraint(), "0 <= load && load <= 4 && limit >= 0");
    assert_set(
        response().within("load - 1").assume("limit == 1").run()?.constraint(),
        "6 <= load && load <= 10 && limit == 1",
    );
    let late = answer.witness_at([("load", 4), ("limit", 3)])?.unwrap();
    assert_snapshot!(format!("{answer}\n\n{late}"));
    Ok(())
}

#[test]
fn an_assumption_narrows_the_domain_of_any_question() -> Outcome {
    let model = Watchdog::new();
    let assumed = "work < 2 || work > 4".parse::<Constraint>()?;
    let reach = model.reach(Dog::Done).assume(&assumed).run()?;
    assert_set(reach.constraint(), "1 <= work && work < 2 || 4 < work && work <= 5");
    let safe = model.safe(Dog::Done).assume(&assumed).assume("work < 7").run()?;
    assert_set(safe.constraint(), "5 < work && work < 7");
    let fastest = model.min_time(Dog::Done).assume("work >= 3").run()?;
    assert_eq!(fastest.optimum().unwrap().to_string(), "3");
    Ok(())
}

#[test]
fn a_target_may_compare_clocks_and_is_reached_by_waiting() -> Outcome {
    let late = || Target::text("Dog::Busy && x > work + 2");
    assert_set(Watchdog::new().reach(late()).run()?.constraint(), "1 <= work && work < 3");
    let soonest = Watchdog::new().min_time(late()).run()?;
    assert_eq!(soonest.optimum().unwrap().to_string(), "> 3");
    Ok(())
}

#[test]
fn time_cannot_diverge_under_a_bound_on_a_clock_that_is_never_reset() -> Outcome {
    let diverging = |invariant: &str, edge: &str| {
        let text = format!(
            "var x, y : clock; p : parameter; automaton a actions: ; loc l: invariant {invariant}
             when {edge} goto l; end
             init := {{ discrete = loc[a] := l; continuous = x = 0 & y = 0 & p >= 0; }} end"
        );
        let model = Model::from_imi(&text, None)?;
        model.cycle().run()?.assert_everywhere();
        model.cycle().non_zeno().max_states(500).run()
    };
    assert_set(diverging("x < p + 1", "True do {y := 0}")?.constraint(), "false");
    assert_set(diverging("True", "x < p + 1 do {y := 0}")?.constraint(), "false");
    assert_set(diverging("x <= p", "True do {x := 0}")?.constraint(), "p > 0");
    Ok(())
}

#[test]
fn a_counter_example_finds_the_values_that_it_is_not_given() -> Outcome {
    let answer = Watchdog::new().deadlock_free().until(Dog::Done).run()?;
    let run = answer.witness_at(pta::Valuation::new())?.unwrap();
    assert!(*run.valuation().get("work").unwrap() > Rational::from_integer(5.into()));
    assert_eq!(run.ending(), Ending::TimeLock);
    Ok(())
}

#[test]
fn the_same_behaviour_has_every_case_of_a_guard() -> Outcome {
    let model = "var x : clock; p : parameter; automaton a actions: ;
        loc l: invariant True when x = p & (x <= 1 | x >= 3) goto m; loc m: invariant True end
        init := { discrete = loc[a] := l; continuous = x = 0 & p >= 0; } end";
    let around = |p: i32| Model::from_imi(model, None)?.same_behaviour([("p", p)]).run();
    assert_set(around(0)?.constraint(), "0 <= p && p <= 1 || p >= 3");
    assert_set(around(2)?.constraint(), "1 < p && p < 3");
    Ok(())
}
