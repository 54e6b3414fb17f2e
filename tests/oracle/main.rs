//! The engine against an independent oracle, and against the laws that its answers must obey.
//!
//! `PTA_ORACLE_COUNT` sets how many networks each test generates, and `PTA_ORACLE_SEED` the first
//! seed. A failure prints its seed, and the smallest network that still fails.
//!
//! ```text
//! PTA_ORACLE_COUNT=100000 cargo test --release --test oracle -- --nocapture
//! ```

mod behaviour;
mod compare;
mod constructs;
mod discrete;
mod extremes;
mod front_ends;
mod generate;
mod harness;
mod interruption;
mod laws;
mod mirror;
mod naive;
mod network;
mod numbers;
mod patterns;
mod polyhedron;
mod product;
mod query;
mod regions;
mod render;
mod render_imi;
mod runs;
mod sample;
mod shown;
mod temporal;

use compare::Examiner;
use generate::Class;
use harness::{ensure, run};
use product::{MAX_STATES, PLENTY, Product};
use pta_core::solve::Technique;
use query::{Query, Question};
use render::Style;

#[test]
fn answers_agree_with_the_oracle() {
    let tally = run(Class::Any, 150, |network, rng, tally| {
        let product = Product::new(network, Style::PLAIN);
        let params = network.params.len();
        let mut examiner = Examiner::new(network, tally, rng);
        let mut replies = Vec::new();
        for question in Question::of_arrivals(rng.usize(0..params)) {
            let query = Query { question, ..Query::default() };
            replies.push(examiner.ask(&product, query, MAX_STATES, rng)?);
            laws::optima_are_the_bounds_of_reach(
                &replies[0],
                (query, &replies[replies.len() - 1]),
            )?;
        }
        for (question, whole) in [Question::Reach, Question::Safe].into_iter().zip(&replies) {
            let query = Query { question, project: Some(rng.usize(0..params)), ..Query::default() };
            laws::projecting_early_changes_nothing(query, &product.ask(query, MAX_STATES), whole)?;
        }
        let arrival = Query {
            question: Question::Arrival,
            first: false,
            slack: None,
            ..Query::of_arrivals(rng, params)
        };
        examiner.examine_arrival(arrival, &product.ask(arrival, MAX_STATES))?;
        laws::reach_and_safe_split_the_domain(&product, &replies[0], &replies[1], MAX_STATES)?;
        (0..4).try_for_each(|_| {
            examiner.ask(&product, Query::of_arrivals(rng, params), MAX_STATES, rng).map(drop)
        })
    });
    assert!(tally.get("exact answers") > 4 * tally.get("partial answers"));
    assert!(tally.get("valuations inside") > 10 * tally.get("networks"));
}

#[test]
fn answers_about_whole_runs_agree_with_the_regions() {
    let tally = run(Class::Regions, 100, |network, rng, tally| {
        let product = Product::new(network, Style::PLAIN);
        Question::of_runs(rng).into_iter().try_for_each(|question| {
            let query = Query::random(question, rng, network.params.len());
            runs::examine(
                (network, &product),
                (query, &product.ask(query, MAX_STATES)),
                (rng, tally),
            )
        })
    });
    assert!(tally.get("exact answers") > 4 * tally.get("partial answers"));
    assert!(tally.get("valuations inside") > 2 * tally.get("networks"));
    assert!(tally.get("witnesses") > 20 * tally.get("witnesses given up"));
}

#[test]
fn temporal_formulas_agree_with_the_regions() {
    let tally = run(Class::Regions, 100, |network, rng, tally| {
        let product = Product::new(network, Style::PLAIN);
        temporal::questions(network, rng).into_iter().try_for_each(|question| {
            let query = Query::random(question, rng, network.params.len());
            runs::examine(
                (network, &product),
                (query, &product.ask(query, MAX_STATES)),
                (rng, tally),
            )
        })
    });
    assert!(tally.get("exact answers") > 4 * tally.get("partial answers"));
    assert!(tally.get("valuations inside") > 2 * tally.get("networks"));
}

#[test]
fn the_same_behaviour_is_the_same_sequences_of_steps() {
    let tally = run(Class::Regions, 200, behaviour::examine);
    for what in ["other valuations inside", "valuations outside"] {
        assert!(tally.get(what) > tally.get("networks"), "{what} are seldom compared");
    }
}

#[test]
fn worst_cases_and_values_agree_with_the_regions() {
    let tally = run(Class::Regions, 140, |network, rng, tally| {
        let product = Product::new(network, Style::PLAIN);
        Question::OF_EXTREMES.into_iter().try_for_each(|question| {
            let query = Query::random(question, rng, network.params.len());
            extremes::examine(
                (network, &product),
                (query, &product.ask(query, MAX_STATES)),
                4 * MAX_STATES,
                (rng, tally),
            )
        })
    });
    assert!(tally.get("exact answers") > 4 * tally.get("partial answers"));
    for what in ["unbounded valuations", "valuations with their own optimum", "bounds met"] {
        assert!(tally.get(what) * 50 > tally.get("networks"), "{what} are seldom compared");
    }
}

#[test]
fn best_and_worst_times_fit_together() {
    let tally = run(Class::Any, 300, |network, rng, tally| {
        let query =
            Query { first: false, ..Query::random(Question::MinTime, rng, network.params.len()) };
        laws::the_times_fit_together(&Product::new(network, Style::PLAIN), query, MAX_STATES, tally)
    });
    assert!(tally.get("least times") * 2 > tally.get("networks"));
    assert!(tally.get("guarantees") * 50 > tally.get("networks"));
}

#[test]
fn whatever_ends_without_reductions_ends_with_them() {
    let tally = run(Class::Any, 300, |network, rng, tally| {
        let query = Query::any(rng, network.params.len());
        laws::reductions_keep_an_end(
            &Product::new(network, Style::PLAIN),
            query,
            MAX_STATES,
            (rng, tally),
        )
    });
    assert!(tally.get("plain searches that end") * 2 > tally.get("networks"));
}

#[test]
fn answers_do_not_depend_on_the_form_or_the_search() {
    let tally = run(Class::Any, 300, |network, rng, tally| {
        let product = Product::new(network, Style::PLAIN);
        let query = Query { first: false, ..Query::any(rng, network.params.len()) };
        let reply = product.ask(query, MAX_STATES);
        if reply.partial.is_some() {
            return Ok(());
        }
        laws::nothing_else_matters((network, &product), (query, &reply), MAX_STATES, (rng, tally))
    });
    for law in [
        "scaling",
        "reordering",
        "no reduction",
        "some reductions",
        "immediate side searches",
        "some of them",
        "extrapolation",
        "splitting",
        "a second thread",
    ] {
        assert!(tally.get(law) * 4 > tally.get("networks"), "{law} is seldom compared");
    }
}

/// What a writer gives goes through the reader of that language, and so through its whole grammar.
#[test]
fn answers_survive_a_conversion() {
    let tally = run(Class::Any, 400, |network, rng, tally| {
        let product = Product::new(network, Style::PLAIN);
        let query = Query { first: false, ..Query::any(rng, network.params.len()) };
        let reply = product.ask(query, MAX_STATES);
        let languages = [
            (
                product.through_pta(),
                [
                    ("pta", ""),
                    ("pta: function", " fn "),
                    ("pta: array", "var n["),
                    ("pta: queue", "queue<"),
                ],
            ),
            (
                product.through_imi(),
                [
                    ("imi", ""),
                    ("imi: function", "\nfn "),
                    ("imi: array", " array("),
                    ("imi: held bound", "bound_1"),
                ],
            ),
        ];
        for (converted, signs) in languages {
            let Some((converted, text)) =
                converted.filter(|(converted, _)| converted.can_be_asked(query))
            else {
                continue;
            };
            let other = converted.ask(query, MAX_STATES);
            if reply.partial.is_none() && other.partial.is_none() {
                let is_same =
                    other.optimum == reply.optimum && other.constraint == reply.constraint;
                ensure(is_same, || format!("{text}\n{query:?}\n{reply:#?}\n{other:#?}"))?;
                signs
                    .into_iter()
                    .filter(|(_, sign)| text.contains(sign))
                    .for_each(|(name, _)| tally.count(name));
            }
        }
        Ok(())
    });
    for name in [
        "pta",
        "pta: function",
        "pta: array",
        "pta: queue",
        "imi",
        "imi: function",
        "imi: array",
        "imi: held bound",
    ] {
        assert!(tally.get(name) * 20 > tally.get("networks"), "{name} is seldom compared");
    }
}

#[test]
fn a_search_may_be_stopped_at_any_state_and_resumed() {
    let tally = run(Class::Any, 300, |network, rng, tally| {
        let product = Product::new(network, Style::PLAIN);
        let query = Query::any(rng, network.params.len());
        let whole = product.ask(Query { first: false, ..query }, MAX_STATES);
        if whole.partial.is_some() {
            return Ok(());
        }
        let mut resumed = product.start(query);
        for states in 0..=2 * MAX_STATES {
            let reply = resumed.up_to(states);
            laws::a_partial_answer_frames_the_whole(query, &reply, &whole)?;
            laws::a_partial_answer_frames_the_whole(query, &product.ask(query, states), &whole)?;
            if reply.partial.is_none() {
                tally.count("searches resumed to the end");
                break;
            }
            tally.count("stops");
            ensure(reply.work.states <= states, || {
                format!("{} states, not {states}\n{query:?}", reply.work.states)
            })?;
        }
        Ok(())
    });
    assert!(tally.get("stops") > tally.get("networks"));
    assert!(tally.get("searches resumed to the end") * 2 > tally.get("networks"));
}

#[test]
fn a_search_may_be_interrupted_at_any_checkpoint_and_resumed() {
    let tally = run(Class::Any, 120, |network, rng, tally| {
        let product = Product::new(network, Style::PLAIN);
        let params = network.params.len();
        let query = match rng.u8(0..6) {
            0 => Query::random(Question::Arrival, rng, params),
            1 => match behaviour::query(&product, rng, params) {
                Some(query) => query,
                None => return Ok(()),
            },
            _ => Query::any(rng, params),
        };
        let max_states = rng.choice([1, 3, MAX_STATES, MAX_STATES]).unwrap();
        interruption::examine(&product.problem(query), max_states, tally)
    });
    assert!(tally.get("searches") * 2 > tally.get("networks"));
    assert!(tally.get("interruptions") > 30 * tally.get("searches"));
}

/// A technique fires where the search does other work without it.
#[test]
fn each_technique_fires_on_the_generated_networks() {
    let tally = run(Class::Any, 250, |network, rng, tally| {
        let product = Product::new(network, Style::PLAIN);
        let params = network.params.len();
        let query =
            if rng.bool() { Query::of_arrivals(rng, params) } else { Query::any(rng, params) };
        let query = Query { first: false, techniques: query.techniques.immediate(), ..query };
        // Widening ends every search of these networks that relaxation would, and so would hide it.
        let widens = query.techniques.has(Technique::Widening) && rng.bool();
        let query =
            Query { techniques: query.techniques.with(Technique::Widening, widens), ..query };
        let reply = product.ask(query, MAX_STATES);
        for technique in Technique::ALL.into_iter().filter(|_| reply.partial.is_none()) {
            let techniques = query.techniques.with(technique, false);
            let without = product.ask(Query { techniques, ..query }, MAX_STATES);
            laws::a_partial_answer_frames_the_whole(query, &without, &reply)?;
            if without.work != reply.work {
                tally.count(technique.name());
            }
        }
        Ok(())
    });
    for name in Technique::ALL.map(Technique::name) {
        assert!(tally.get(name) * 50 >= tally.get("networks"), "{name} hardly ever fires");
    }
}

#[test]
fn right_answers_are_confirmed() {
    let tally = run(Class::Regions, 60, |network, rng, tally| {
        let product = Product::new(network, Style::PLAIN);
        let params = network.params.len();
        let formulas = temporal::questions(network, rng);
        let others = [Question::Arrival, rng.choice(formulas).unwrap()];
        let mut queries = others.map(|question| Query::random(question, rng, params)).to_vec();
        queries[1].project = rng.bool().then(|| rng.usize(0..params));
        queries.extend([Query::any(rng, params), Query::any(rng, params)]);
        queries.extend(behaviour::query(&product, rng, params));
        for query in queries {
            let Ok(answer) = product.start(query).answer(MAX_STATES) else { continue };
            let confirmation =
                answer.confirm().map_err(|error| format!("{error}\n{query:?}\n{answer}"))?;
            (0..confirmation.checked).for_each(|_| tally.count("checked"));
            (0..confirmation.unchecked).for_each(|_| tally.count("unchecked"));
        }
        Ok(())
    });
    assert!(tally.get("checked") > 10 * tally.get("networks").max(tally.get("unchecked")));
}

#[test]
fn lower_upper_networks_are_decided() {
    let tally = run(Class::LowerUpper, 150, |network, rng, tally| {
        let product = Product::new(network, Style::PLAIN);
        ensure(product.classes().is_lower_upper(), || format!("{:?}", product.classes()))?;
        let mut examiner = Examiner::new(network, tally, rng);
        for question in [Question::Reach, Question::MinTime] {
            let plain = Query { question, first: true, ..Query::default() };
            let mut narrowed =
                Query { question, first: true, ..Query::of_arrivals(rng, network.params.len()) };
            narrowed.slack.take_if(|_| question == Question::Reach);
            for query in [plain, narrowed] {
                let decided = examiner.ask(&product, query, PLENTY, rng)?;
                ensure(decided.partial.is_none(), || format!("no end\n{query:?}"))?;
                let whole = product.ask(Query { first: false, ..query }, MAX_STATES);
                if whole.partial.is_none() {
                    tally.count("compared with the general search");
                    laws::first_gives_a_part(query, &decided, &whole)?;
                }
            }
        }
        Ok(())
    });
    assert!(tally.get("compared with the general search") > 2 * tally.get("networks"));
}

#[test]
fn searches_end_on_one_clock() {
    run(Class::OneClock, 150, |network, rng, tally| {
        let product = Product::new(network, Style::PLAIN);
        ensure(product.classes().is_one_clock(), || format!("{:?}", product.classes()))?;
        let mut examiner = Examiner::new(network, tally, rng);
        for question in Question::of_runs(rng) {
            let query =
                Query { within: None, ..Query::random(question, rng, network.params.len()) };
            ensure(product.ask(query, PLENTY).partial.is_none(), || format!("no end\n{query:?}"))?;
        }
        for question in [Question::Reach, Question::MinParam(rng.usize(0..network.params.len()))] {
            let reply =
                examiner.ask(&product, Query { question, ..Query::default() }, PLENTY, rng)?;
            ensure(reply.partial.is_none(), || format!("no end\n{question:?}"))?;
        }
        Ok(())
    });
}
