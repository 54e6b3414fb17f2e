//! No technique changes an answer, alone or among the others, and neither do threads.
//!
//! `PTA_MODELS` sets the number of random models.

mod cases;
#[path = "../../benches/generated/families.rs"]
mod families;
mod models;

use pta_api::answer::Answer;
use pta_api::error::Error;
use pta_api::model::Model;
use pta_api::query::Query;
use pta_core::solve::Technique::{
    self, Deferral, Generators, Relaxation, Scouting, TimeLeft, Widening,
};
use pta_core::solve::Techniques;

const TARGET: &str = "Observer::Done";
const MAX_STATES: u64 = 400;

fn seeds(default: u64) -> std::ops::Range<u64> {
    0..std::env::var("PTA_MODELS").map_or(default, |count| count.parse().expect("a number"))
}

fn question(model: &Model, seed: u64) -> Query<'static> {
    match seed % 6 {
        0 => model.reach(TARGET),
        1 => model.safe(TARGET).deadline(12),
        2 => model.min_time(TARGET),
        3 => model.min_time(TARGET).slack(3),
        4 => model.min_param(TARGET, "q"),
        _ => model.max_param(TARGET, "p").slack(1),
    }
    .threads(1)
}

/// Checks a search against the exact answer, and gives the states that it took.
fn check(query: Query<'_>, exact: &Answer, label: &str) -> u64 {
    match query.max_states(MAX_STATES).quiet().run() {
        Ok(answer) => {
            assert_eq!(answer.optimum(), exact.optimum(), "{label}");
            assert_eq!(answer.constraint(), exact.constraint(), "{label}");
            answer.stats().states
        }
        Err(Error::Stopped(stopped)) => {
            assert!(stopped.proven().implies(exact.constraint()), "{label}");
            assert!(
                exact.constraint().implies(&stopped.proven().union(stopped.undecided())),
                "{label}"
            );
            MAX_STATES
        }
        Err(error) => panic!("{label}: {error}"),
    }
}

#[test]
fn each_technique_keeps_the_answer_and_saves_states() {
    let mut savings = [0; Technique::ALL.len()];
    for seed in seeds(150) {
        let model = if seed % 5 == 0 { models::cyclic_model(seed) } else { models::model(seed) };
        let query = question(&model, seed);
        let Ok(exact) = query.clone().max_states(MAX_STATES).quiet().run() else { continue };
        check(query.clone().techniques(Techniques::PLAIN), &exact, &format!("seed {seed}, plain"));
        for (technique, savings) in Technique::ALL.into_iter().zip(&mut savings) {
            let name = technique.name();
            let without = query.clone().techniques(Techniques::default().with(technique, false));
            let states = check(without, &exact, &format!("seed {seed}, without {name}"));
            *savings += usize::from(states > exact.stats().states);
        }
    }
    for (technique, savings) in Technique::ALL.into_iter().zip(savings) {
        let name = technique.name();
        // These save no states, or only in other kinds of model. Each has tests of its own.
        let is_excused =
            [Generators, Deferral, Relaxation, Widening, TimeLeft, Scouting].contains(&technique);
        assert!(savings > 0 || is_excused, "{name} was never at work");
    }
}

#[test]
fn side_searches_and_deferral_keep_the_answer_from_the_first_state() {
    let mut shortened = 0;
    for seed in seeds(150) {
        let model = if seed % 5 < 2 { models::cyclic_model(seed) } else { models::model(seed) };
        let query = question(&model, seed);
        let none = [Deferral, Relaxation, Widening, Scouting].into_iter();
        let none = none.fold(Techniques::default(), |set, technique| set.with(technique, false));
        let Ok(exact) = query.clone().techniques(none).max_states(MAX_STATES).quiet().run() else {
            continue;
        };
        let states = check(
            query.techniques(Techniques::default().immediate()),
            &exact,
            &format!("seed {seed}"),
        );
        shortened += usize::from(states < exact.stats().states);
    }
    assert!(shortened > 20, "only {shortened} searches were shortened");
}

#[test]
fn the_time_left_keeps_the_answer_of_a_schedule() {
    let mut shortened = 0;
    for seed in seeds(200) {
        let model = models::schedule(seed);
        let query = match seed % 3 {
            0 => model.reach("Goal").deadline(3 + seed % 7),
            1 => model.min_time("Goal").slack(1),
            _ => model.arrival("Goal").deadline(6),
        };
        let with =
            |on| query.clone().threads(1).techniques(Techniques::default().with(TimeLeft, on));
        let Ok(exact) = with(false).max_states(MAX_STATES).quiet().run() else { continue };
        let states = check(with(true), &exact, &format!("seed {seed}"));
        shortened += usize::from(states < exact.stats().states && !exact.constraint().is_empty());
    }
    assert!(shortened > 15, "only {shortened} searches were shortened");
}

#[test]
fn extrapolation_keeps_the_arrival_times_up_to_a_deadline() {
    let mut compared = 0;
    for seed in seeds(30) {
        let model = models::cyclic_model(seed);
        let by = |techniques: Techniques| {
            // Without the others, every discrete state soon has enough zones to be split.
            let techniques =
                techniques.with(Technique::Merging, false).with(Technique::Coverage, false);
            let query = model.min_time(TARGET).deadline(15).slack(5).techniques(techniques);
            query.threads(1).max_states(3_000).quiet().run().ok()
        };
        let without = Techniques::default().with(Technique::Extrapolation, false);
        if let (Some(with), Some(without)) = (by(Techniques::default()), by(without)) {
            assert_eq!(with.to_string(), without.to_string(), "seed {seed}");
            compared += usize::from(with.stats().transitions != without.stats().transitions);
        }
    }
    assert!(compared > 5, "extrapolation was at work in only {compared} models");
}

#[test]
fn threads_change_neither_the_text_nor_the_work() {
    let mut widest = 0;
    for seed in seeds(40) {
        // The search for cycles goes depth first.
        let model = models::model(seed);
        let query =
            if seed % 5 == 4 { model.cycle().through(TARGET) } else { question(&model, seed) };
        let query = query.reductions(seed % 2 == 0).max_states(1_000);
        // An eager search shares even the steps of one state among its threads.
        let query =
            if seed % 4 == 2 { query.techniques(Techniques::default().immediate()) } else { query };
        let [one, three] =
            [1, 3].map(|threads| match query.clone().threads(threads).quiet().run() {
                Ok(answer) => (answer.to_string(), answer.stats().transitions, 0),
                Err(Error::Stopped(stopped)) => {
                    (stopped.to_string(), stopped.stats().transitions, stopped.stats().waiting)
                }
                Err(error) => panic!("seed {seed}: {error}"),
            });
        assert_eq!(one, three, "seed {seed}");
        widest = widest.max(one.2);
    }
    assert!(widest > 100, "no search was wide enough to be shared");
}
