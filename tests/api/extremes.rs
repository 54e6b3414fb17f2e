//! Worst cases and values, on models small enough to work out by hand.

use insta::assert_snapshot;
use pta::Ending;
use pta::prelude::*;

use crate::stopping::stop_everywhere;
use crate::{Outcome, assert_set};

pta! {
    pub model Delivery {
        clock x;
        param queue in 0..=8;

        automaton Parcel {
            initial loc Depot while x <= queue;
            loc Van while x <= 10 - queue / 2 && x <= 8;
            loc Home;

            Depot -> Van when 2 * x >= queue do { x = 0; }
            Van -> Home when x >= 3 && queue >= 1;
        }
    }

    /// Each retry takes a period and is counted, and there may be any number of them.
    model Retries {
        clock x, total;
        param period in 1..=2, limit in 0..=10;
        #[allow(unused_var)]
        var tries: int = 0;

        automaton Client {
            initial loc Trying while x <= period;
            loc Served, Early;

            Trying -> Trying when x == period do { x = 0; tries += 1; }
            Trying -> Served when x == period;
            Trying -> Early when total < limit;
        }
    }

    /// It is done at the first tick from `start` on, so the worst time has endlessly many pieces.
    model Polling {
        clock x, y;
        param start in 5/2..;

        automaton Reader {
            initial loc Waiting while x <= 1;
            loc Done;

            Waiting -> Waiting when x == 1 && y < start do { x = 0; }
            Waiting -> Done when x == 1 && y >= start;
        }
    }
}

use delivery::Parcel;
use retries::Client;

fn optimum<M>(answer: &Answer<M>) -> String {
    answer.optimum().unwrap().to_string()
}

#[test]
fn the_worst_time_is_a_function_where_every_run_arrives() -> Outcome {
    let model = Delivery::new();
    let (worst, best) =
        (model.worst_time(Parcel::Home).run()?, model.min_worst_time(Parcel::Home).run()?);
    let function = worst.worst_time().unwrap();
    assert_eq!(function.at([("queue", 6)]).unwrap().to_string(), "13");
    assert_set(&function.by(10), "1 <= queue && queue <= 2");
    assert_set(worst.constraint(), "1 <= queue && queue <= 8");
    assert_eq!((worst.optimum(), worst.arrival_time()), (best.optimum(), None));
    assert_eq!(worst.witness_at([("queue", 0)])?.unwrap().ending(), Ending::TimeLock);
    let latest = model.max_time(Parcel::Home).run()?;
    let [slowest, guaranteed] = [latest.witness()?, best.witness()?].map(Option::unwrap);
    assert_snapshot!(format!("{worst}\n\n{best}\n{guaranteed}\n\n{latest}\n{slowest}"));
    Ok(())
}

#[test]
fn the_best_guarantee_is_found_among_endlessly_many_pieces() -> Outcome {
    let model = Polling::new();
    let done = polling::Reader::Done;
    let stopped = model.worst_time(done).max_states(50).run().unwrap_err();
    let proven = stopped.stopped().unwrap().proven_worst_time().unwrap();
    assert_eq!(proven.at([("start", 7)]).unwrap().to_string(), "7");
    let best = model.min_worst_time(done).max_states(50).run()?;
    assert_eq!(optimum(&best), "3");
    assert_set(best.constraint(), "5/2 <= start && start <= 3");
    assert_set(
        model.min_worst_time(done).slack(2).run()?.constraint(),
        "5/2 <= start && start <= 5",
    );
    Ok(())
}

#[test]
fn a_stopped_search_for_the_best_guarantee_keeps_what_is_within_the_slack() -> Outcome {
    let query = Polling::new().min_worst_time(polling::Reader::Done).slack(30);
    let last = stop_everywhere(&query, &"5/2 <= start && start <= 33".parse()?);
    assert_eq!(*last.proven_optimum().unwrap(), 3);
    assert!(
        last.proven().contains([("start", 10)]) && last.undecided().implies(&"start > 10".parse()?)
    );
    Ok(())
}

#[test]
fn the_latest_arrival_tells_a_clock_below_its_bound_from_one_above() -> Outcome {
    let model = "var x, y : clock; automaton a actions: ;
        loc l: invariant x <= 2 when x >= 1 do {y := 0} goto k;
        loc k: invariant x <= 2 when True goto m; loc m: invariant True end
        init := { discrete = loc[a] := l; continuous = x = 0 & y = 0; } end";
    let latest = Model::from_imi(model, None)?.max_time("a::m && y >= 3").max_states(500).run()?;
    assert_eq!(optimum(&latest), "5");
    Ok(())
}

#[test]
fn a_loop_that_gains_makes_a_maximum_unbounded() -> Outcome {
    let model = Retries::new();
    for query in [
        model.max_time(Client::Served),
        model.max_value(Client::Served, "2 * tries + 1"),
        model.min_value(Target::text("Client::Trying && x == 0"), "period - total"),
    ] {
        assert_eq!(optimum(&query.max_states(1_000).run()?), "unbounded");
    }
    Ok(())
}

#[test]
fn a_loop_that_leads_nowhere_does_not() -> Outcome {
    let model = Retries::new();
    let latest = model.max_time(Client::Early).max_states(10_000).run()?;
    assert_eq!(optimum(&latest), "< 10");
    assert_set(latest.constraint(), "1 <= period && period <= 2 && limit == 10");
    assert!(latest.witness()?.unwrap().time() >= Rational::from_integer(9.into()));
    let most = model.max_value(Client::Early, "tries").max_states(10_000).run()?;
    assert_eq!(optimum(&most), "9");
    assert_eq!(most.witness()?.unwrap().steps().len(), 10);
    let in_time = model.max_value(Client::Served, "tries").deadline(5).run()?;
    assert_set(in_time.constraint(), "period == 1 && 0 <= limit && limit <= 10");
    Ok(())
}

#[test]
fn a_stopped_search_has_bounds() {
    let error = Retries::new().max_time(Client::Early).max_states(2).run().unwrap_err();
    assert_snapshot!(error.stopped().unwrap());
}

#[test]
fn a_term_is_checked_at_its_place() {
    let error = |term: &str| Retries::new().min_value(Client::Served, term).run().unwrap_err();
    assert_snapshot!(format!("{}\n{}", error("1 + x * period"), error("x + trys")));
}

/// A model that may take one loop again and again, and then leaves by `exit`.
fn counting(guard: &str, updates: &str, exit: &str) -> Model {
    let text = format!(
        "var x : clock; n, m : rational; automaton a actions: ; loc l: invariant x <= 1
         when x = 1 & {guard} do {{x := 0; {updates}}} goto l; when {exit} goto done;
         loc done: invariant True end
         init := {{ discrete = loc[a] := l, n := 0, m := 0; continuous = x = 0; }} end"
    );
    Model::from_imi(&text, None).unwrap()
}

#[test]
fn a_count_that_something_reads_keeps_its_value() -> Outcome {
    for (guard, updates, exit, target) in [
        ("n < 3", "n := n + 1", "True", "a::done"),
        ("m < 3", "n := n + 1; m := n", "True", "a::done"),
        ("m < 3", "n := n + 1; m := m + 1", "n <= 3", "a::done"),
        ("m < 5", "n := n + 1; m := m + 1", "True", "a::done && n <= 3"),
        ("m < 5", "if n < 3 then n := n + 1 end; m := m + 1", "True", "a::done"),
        ("m < 2", "n := n + n + 1; m := m + 1", "True", "a::done"),
    ] {
        let most = counting(guard, updates, exit).max_value(target, "n").max_states(500).run()?;
        assert_eq!(optimum(&most), "3", "{guard}, {updates}, {exit}, {target}");
    }
    Ok(())
}

#[test]
fn a_variable_that_sums_a_count_reads_it() -> Outcome {
    // `m` is 1, 3, 6.
    let model = counting("m < 6", "n := n + 1; m := m + n", "True");
    assert_eq!(optimum(&model.max_value("a::done", "n").max_states(500).run()?), "3");
    let model = counting("m < 6", "n := n + 1; m := n + 2", "True");
    assert_eq!(optimum(&model.max_value("a::done", "n").max_states(500).run()?), "4");
    Ok(())
}

#[test]
fn a_count_that_only_grows_ends_the_search_whatever_others_do() -> Outcome {
    for guard in ["True", "n >= 0"] {
        let model = counting(guard, "n := n + 2; m := m - 1", "m <= -2");
        assert_eq!(optimum(&model.min_value("a::done", "n").max_states(500).run()?), "4");
    }
    Ok(())
}

#[test]
fn a_count_may_be_scaled_and_set() -> Outcome {
    for (updates, term, most) in [
        ("n := 1 + n", "n * 2 + m", "9"),
        ("n := n + 1", "1 - n / 2 + 3 * n", "17/2"),
        ("n := 1 - n", "n", "1"),
        ("n := n + 4; if m = 1 then n := 1 end", "n", "5"),
        ("n := n + 1", "n * n", "9"),
    ] {
        let model = counting("m < 3", &format!("{updates}; m := m + 1"), "True");
        assert_eq!(optimum(&model.max_value("a::done", term).run()?), most, "{updates}, {term}");
    }
    Ok(())
}
