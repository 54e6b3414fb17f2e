//! Worst cases and values, on models small enough to work out by hand.

use insta::assert_snapshot;
use pta::Ending;
use pta::prelude::*;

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
    let (model, done) = (Polling::new(), polling::Reader::Done);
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
