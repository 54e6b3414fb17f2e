//! Models that need one technique, or one fallback, to get an answer at all.

use pta_api::model::Model;
use pta_api::model::builder::Builder;
use pta_api::query::Query;
use pta_core::reduce::Extrapolation;
use pta_core::solve::{StopReason, Technique, Techniques};

use crate::families;

/// A model of one automaton `a` that starts in `l0`, in IMITATOR's syntax.
fn single(variables: &str, locations: &str, initial: &str) -> Model {
    let text = format!(
        "var {variables} automaton a actions: ; {locations} loc done: invariant True end \
         init := {{ discrete = loc[a] := l0; continuous = {initial}; }} end"
    );
    Model::from_imi(&text, None).unwrap()
}

/// The constraint, which must be out of reach without `technique`.
fn answer_needing(technique: Technique, query: Query<'_>) -> String {
    let query = query.threads(1).max_states(1_500);
    // These two end many searches, and would hide what another technique does.
    let with = [Technique::Relaxation, Technique::Widening]
        .into_iter()
        .fold(Techniques::default(), |with, other| with.with(other, other == technique));
    let query = query.techniques(with);
    let without = query.clone().techniques(with.with(technique, false)).run();
    assert_eq!(without.unwrap_err().stopped().unwrap().reason(), StopReason::MaxStates);
    query.run().unwrap().constraint().to_string()
}

#[test]
fn a_clock_that_runs_on_is_extrapolated() {
    let model = single(
        "x, y : clock; p : parameter;",
        "loc l0: invariant x <= 2 when x = 2 do {x := 0} goto l0; when y = 41 & x = p goto done; \
         when y > 50 & x = 0 do {y := 0} goto l0;",
        "x = 0 & y = 0 & p >= 0",
    );
    assert_eq!(answer_needing(Technique::Extrapolation, model.reach("a::done")), "p == 1");
}

/// The valuations that reach `done` when every zone is extrapolated as far as it may be.
fn reach_extrapolating(model: &Model) -> String {
    let query =
        model.reach("a::done").techniques(Techniques::default().forcing(Extrapolation::Split));
    query.run().unwrap().constraint().to_string()
}

#[test]
fn forced_extrapolation_is_at_work_from_the_first_state() {
    let model = single(
        "x, y : clock;",
        "loc l0: invariant x <= 2 when x = 2 do {x := 0} goto l0; when y = 1 & x = 0 goto done; \
         when y = 0 do {y := 0} goto l0;",
        "x = 0 & y = 0",
    );
    let plain = Techniques::default().with(Technique::Lookahead, false);
    let [forced, patient] = [plain.forcing(Extrapolation::Split), plain].map(|techniques| {
        model.reach("a::done").techniques(techniques).run().unwrap().stats().states
    });
    assert!(forced < patient, "{forced} states against {patient}");
}

#[test]
fn a_clock_that_can_run_backward_is_not_extrapolated() {
    let model = single(
        "x, y : clock; p : parameter;",
        "loc l0: invariant y <= 10 when y = 10 do {y := 0} goto l1; \
         loc l1: invariant True flow {x' = -1} when x = 1 & y = p goto done;",
        "x = 0 & y = 0 & p >= 0",
    );
    assert_eq!(reach_extrapolating(&model), "p == 9");
}

#[test]
fn a_clock_that_an_update_reads_is_not_extrapolated() {
    let model = single(
        "x, y : clock; p : parameter;",
        "loc l0: invariant y <= 10 when y = 10 & x >= 1 do {y := x} goto l1; \
         urgent loc l1: invariant True when y = p goto done;",
        "x = 0 & y = 0 & p >= 0",
    );
    assert_eq!(reach_extrapolating(&model), "p == 10");
}

/// Counts `steps` up to 30, since the search looks for symmetry only after some states.
fn add_delay(model: &mut Builder) {
    model.automaton("Delay", |delay| {
        delay.loc("Counting").initial();
        delay.edge("Counting", "Counting").when("steps < 30").update("steps += 1");
    });
}

#[test]
fn automata_whose_joint_updates_depend_on_their_order_are_not_exchanged() {
    // Each reads the ticket before it draws, so only the first can hold the 0, and it matters
    // whether that one was early or late.
    let mut model = Model::builder("Tickets");
    model.param("p").action("draw").var("ticket", 0..=2, 0).var("steps", 0..=30, 0);
    for id in 0..2 {
        let (x, own) = (format!("x{id}"), format!("own{id}"));
        model.clock(&x).var(&own, 0..=2, 0).automaton(format!("A{id}"), |a| {
            a.loc("Idle").initial();
            for location in ["Early", "Late", "DrewEarly", "DrewLate", "Won"] {
                a.loc(location);
            }
            let draw = format!("{own} = ticket; ticket += 1");
            a.edge("Idle", "Early").when(format!("steps == 30 && {x} == 1"));
            a.edge("Idle", "Late").when(format!("{x} == 2 && (A0::Early || A1::Early)"));
            a.edge("Early", "DrewEarly").on("draw").update(&draw);
            a.edge("Late", "DrewLate").on("draw").update(&draw);
            a.edge("DrewEarly", "Won").when(format!("{own} == 0 && p == 1"));
            a.edge("DrewLate", "Won").when(format!("{own} == 0 && p == 2"));
        });
    }
    add_delay(&mut model);
    let answer = model.build().unwrap().reach("A0::Won || A1::Won").run().unwrap();
    assert_eq!(answer.constraint().to_string(), "p == 1\n|| p == 2");
}

/// Two like automata that take the action `go` together, one of them early and the other late. The
/// updates may tell them apart by `#`. Whoever then finds `last == #` wins if `p` is its delay.
fn rivals(updates: &str) -> Model {
    let mut model = Model::builder("Rivals");
    model.param("p").action("go").var("last", 0..=2, 0).var("steps", 0..=30, 0);
    for id in 1..=2 {
        let own = |text: &str| text.replace('#', &id.to_string());
        model.clock(own("x#")).automaton(own("A#"), |a| {
            a.loc("Idle").initial();
            for location in ["Early", "Late", "WentEarly", "WentLate", "Won"] {
                a.loc(location);
            }
            a.edge("Idle", "Early").when(own("steps == 30 && x# == 1"));
            a.edge("Idle", "Late").when(own("x# == 2 && (A1::Early || A2::Early)"));
            a.edge("Early", "WentEarly").on("go").update(own(updates));
            a.edge("Late", "WentLate").on("go").update(own(updates));
            a.edge("WentEarly", "Won").when(own("last == # && p == 1"));
            a.edge("WentLate", "Won").when(own("last == # && p == 2"));
        });
    }
    add_delay(&mut model);
    model.build().unwrap()
}

/// The answer, and whether symmetry has saved states.
fn by_symmetry(query: Query<'_>) -> (String, bool) {
    let [with, without] = [true, false].map(|on| {
        let techniques = Techniques::default().with(Technique::Lookahead, false);
        query.clone().techniques(techniques.with(Technique::Symmetry, on)).quiet().run().unwrap()
    });
    assert_eq!(with.to_string(), without.to_string());
    (with.constraint().to_string(), with.stats().states < without.stats().states)
}

#[test]
fn a_joint_step_breaks_the_symmetry_only_where_its_updates_meet() {
    let winning = |updates| by_symmetry(rivals(updates).reach("A1::Won || A2::Won"));
    assert_eq!(winning("last = #"), ("p == 1\n|| p == 2".into(), false));
    assert_eq!(winning("x# = 0"), ("false".into(), true));
}

/// The error of a model with two more automata, of which only one ever makes its update. An
/// exchange of the two could hide the one that fails.
fn error_of_either(mut model: Builder, updates: [String; 2]) -> String {
    model.param("p").bool_var("taken", false).var("steps", 0..=30, 0);
    for (id, update) in updates.iter().enumerate() {
        model.automaton(format!("A{id}"), |a| {
            a.loc("Idle").initial();
            a.loc("Chosen");
            a.loc("Done");
            a.edge("Idle", "Chosen").when("steps == 30 && !taken").update("taken = true");
            a.edge("Chosen", "Done").when("p == 1").update(update);
        });
    }
    add_delay(&mut model);
    let techniques = Techniques::default().with(Technique::Lookahead, false);
    let query = model.build().unwrap().reach("A0::Done && A1::Done").techniques(techniques);
    query.run().unwrap_err().to_string()
}

#[test]
fn variables_of_different_ranges_are_not_exchanged() {
    for ends in [[1, 2], [2, 1]] {
        let mut model = Model::builder("Counters");
        model.var("n0", 0..=ends[0], 0).var("n1", 0..=ends[1], 0);
        let updates = [0, 1].map(|id| format!("n{id} += 2"));
        assert!(error_of_either(model, updates).contains("would be 2"), "{ends:?}");
    }
}

#[test]
fn updates_that_fail_in_another_order_are_not_exchanged() {
    let [careful, careless] = ["n != 0 && 6 / n == 3", "6 / n == 3 && n != 0"];
    for values in [[careful, careless], [careless, careful]] {
        let mut model = Model::builder("Dividers");
        model.bool_var("is_half", false).var("n", 0..=2, 0);
        let updates = values.map(|value| format!("is_half = {value}; n = 1"));
        assert!(error_of_either(model, updates).contains("zero"), "{values:?}");
    }
}

#[test]
fn a_target_with_cases_on_clocks_may_break_the_symmetry() {
    let late = |second: &str| {
        let target = format!("A1::Late && x1 <= p || A2::Late && x2 <= {second}");
        by_symmetry(rivals("x# = 0").reach(target.as_str()))
    };
    assert_eq!([late("p"), late("p + 1")], [("2 <= p".into(), true), ("1 <= p".into(), false)]);
}

#[test]
fn loops_and_built_in_functions_are_compared_part_by_part() {
    let counting = |second: &str| {
        let automaton = |id: usize, update: &str| {
            let text = format!(
                "automaton a# actions: ; loc l: invariant True when steps = 30 do {{ {update} }} goto m; \
                 loc m: invariant True when n# = 2 & p = 1 goto done; when n# > 2 & p = 2 goto done; \
                 loc done: invariant True end "
            );
            text.replace('#', &id.to_string())
        };
        let text = format!(
            "var p : parameter; n1, n2, steps : int; {}{} automaton delay actions: ; \
             loc l: invariant True when steps < 30 do {{ steps := steps + 1 }} goto l; end \
             init := {{ discrete = loc[a1] := l, loc[a2] := l, loc[delay] := l, n1 := 0, n2 := 0, steps := 0; \
             continuous = p >= 0; }} end",
            automaton(1, "while pow(n#, 2) < 4 do n# := n# + 1 done"),
            automaton(2, second),
        );
        by_symmetry(Model::from_imi(&text, None).unwrap().reach("a1::done || a2::done"))
    };
    assert_eq!(counting("while pow(n#, 2) < 4 do n# := n# + 1 done"), ("p == 1".into(), true));
    for other in
        ["while pow(n#, 1) < 4 do n# := n# + 1 done", "while pow(n#, 2) < 4 do n# := n# + 3 done"]
    {
        assert_eq!(counting(other), ("p == 1\n|| p == 2".into(), false));
    }
}

#[test]
fn a_loop_that_leads_to_no_better_value_is_left_though_it_raises_the_term() {
    let model = single(
        "x, y, z : clock;",
        "loc l0: invariant x <= 1 when x = 1 do {x := 0} goto l0; when z <= 3 goto l1; \
         urgent loc l1: invariant True",
        "x = 0 & y >= 0 & y <= 1 & z = 0",
    );
    let techniques = [Technique::Lookahead, Technique::TimeLeft].into_iter();
    let techniques =
        techniques.fold(Techniques::default(), |set, technique| set.with(technique, false));
    let most = model.max_value("a::l1", "y").techniques(techniques).max_states(2_000).run();
    assert_eq!(*most.unwrap().optimum().unwrap(), 4);
}

#[test]
fn an_index_that_holds_a_number_of_an_automaton_is_exchanged_with_it() {
    let mut model = Model::builder("Owners");
    model.param("p").var("owner", 0..=3, 0).var("steps", 0..=30, 0);
    for id in 1..=3 {
        model.clock(format!("x[{id}]")).automaton(format!("A{id}"), |a| {
            a.loc("Idle").initial();
            a.loc("Holding");
            a.loc("Done");
            a.edge("Idle", "Holding")
                .when("steps == 30")
                .update(format!("owner = {id}; x[owner] = 0"));
            a.edge("Holding", "Done").when(format!("x[{id}] == p && x[{id}] > 1"));
        });
    }
    add_delay(&mut model);
    let all = model.build().unwrap().reach("A1::Done && A2::Done && A3::Done");
    assert_eq!(by_symmetry(all), ("1 < p".into(), true));
}

#[test]
fn a_counter_that_nothing_reads_is_left_out() {
    let model = single(
        "x : clock; p : parameter; n : int;",
        "loc l0: invariant x <= p when x = 1 do {x := 0, n := n + 1} goto l0; when x = 2 goto done;",
        "x = 0 & p >= 0",
    );
    assert_eq!(answer_needing(Technique::ActiveClocks, model.reach("a::done")), "2 <= p");
}

#[test]
fn a_variable_can_make_a_dead_end() {
    let model = single(
        "x, y : clock; p : parameter; lost : bool;",
        "loc l0: invariant x <= 1 when x = 1 do {x := 0, lost := True} goto l0; \
         when not(lost) & y = p goto done;",
        "x = 0 & y = 0 & p >= 0",
    );
    assert_eq!(answer_needing(Technique::Lookahead, model.reach("a::done")), "0 <= p && p <= 1");
}

#[test]
fn fischer_is_safe_for_ten_processes_when_they_wait_out_a_write() {
    let answer = answer_needing(Technique::Symmetry, families::fischer(10).safe("Goal"));
    assert_eq!(answer, "0 <= write && write <= wait");
}

#[test]
fn any_part_of_an_answer_is_no_harder_than_all_of_it() {
    let query = families::fischer(10).reach("Goal").fix("write", 1).fix("wait", 1).first();
    assert!(query.max_states(20_000).run().unwrap().constraint().is_empty());
}

#[test]
fn the_benchmark_families_have_their_answers() {
    // A frame ends during a collision if it is over within twice the delay.
    let safe = families::csma_cd(3).safe("Goal").run().unwrap();
    assert_eq!(
        *safe.constraint(),
        "1 <= delay && 2*delay <= frame && frame <= 100".parse().unwrap()
    );
    // One job alone runs its tasks of 2, 4 and 6 back to back.
    assert_eq!(
        families::job_shop(1).min_time("Goal").run().unwrap().optimum().unwrap().to_string(),
        "12"
    );
    // The poll at 3 may just precede the end of the work, so the period must be a little longer.
    let guarantee = families::polled_stages(1).min_worst_time("Goal").run().unwrap();
    assert_eq!(guarantee.optimum().unwrap().to_string(), "> 3");
    let [model, property] = families::chain(20);
    let fastest = Model::from_imi(&model, Some(&property)).unwrap().property().run().unwrap();
    assert_eq!(fastest.optimum().unwrap().to_string(), (28 + 28 + 21).to_string());
}

#[test]
fn constants_beyond_the_machine_word_stay_exact() {
    let (big, tiny) = (format!("1{}", "0".repeat(30)), format!("0.{}1", "0".repeat(29)));
    let model = single(
        "x : clock; p : parameter;",
        &format!(
            "loc l0: invariant x <= p when x = {big} do {{x := 0}} goto l1; \
             loc l1: invariant True when x > {tiny} goto done;"
        ),
        "x = 0 & p >= 0",
    );
    let fastest = model.min_time("a::done").run().unwrap();
    assert_eq!(fastest.optimum().unwrap().to_string(), format!("> 1{}1/{big}", "0".repeat(59)));
    assert_eq!(fastest.constraint().to_string(), format!("{big} <= p"));
}

#[test]
fn twenty_bounded_parameters_do_not_cost_a_million_corners() {
    let mut model = Model::builder("Relay");
    model.clock("x").automaton("A", |a| {
        a.loc("L0").initial();
        for leg in 0..20 {
            a.loc(format!("L{}", leg + 1));
            a.edge(format!("L{leg}"), format!("L{}", leg + 1))
                .when(format!("x == p{leg}"))
                .update("x = 0");
        }
    });
    for leg in 0..20 {
        model.param_in(format!("p{leg}"), 1..=2);
    }
    let fastest = model.build().unwrap().min_time("A::L20").max_memory(10 << 20).run().unwrap();
    assert_eq!(fastest.optimum().unwrap().to_string(), "20");
}

#[test]
fn a_limit_stops_a_single_step_with_a_billion_outcomes() {
    let mut model = Model::builder("Crowd");
    model.action("go");
    for id in 0..30 {
        model.automaton(format!("A{id}"), |a| {
            a.loc("Start").initial();
            for end in ["Left", "Right"] {
                a.loc(end);
                a.edge("Start", end).on("go");
            }
        });
    }
    let error = model.build().unwrap().safe("A29::Left").max_memory(1 << 20).run().unwrap_err();
    assert_eq!(error.stopped().unwrap().reason(), StopReason::MaxMemory);
    assert_eq!(error.stopped().unwrap().undecided().to_string(), "true");
}

#[test]
fn a_guard_on_each_step_does_not_multiply_the_sides() {
    let answer = |steps, techniques| {
        families::slack_chain(steps)
            .reach("Goal")
            .techniques(techniques)
            .run()
            .unwrap()
            .constraint()
            .clone()
    };
    let without = Techniques::default().with(Technique::Deferral, false);
    assert_eq!(answer(6, Techniques::default()).to_string(), answer(6, without).to_string());
    // All the slack together must make up for the 2 by which the steps are too long.
    // The longer chain has more sides than the double description in machine words can hold.
    for steps in [40, 70] {
        let slacks: Vec<_> = (0..steps).map(|step| format!("slack[{step}]")).collect();
        let expected = format!("{} >= 2 && {} >= 0", slacks.join(" + "), slacks.join(" >= 0 && "));
        assert_eq!(answer(steps, Techniques::default()), expected.parse().unwrap());
    }
}

#[test]
fn an_easier_network_proves_the_rest_unreachable() {
    let model = single(
        "x, y : clock; p, q, r : parameter;",
        "loc l0: invariant x <= q when x >= p do {x := 0} goto l0; when y = r & x > 3 goto done;",
        "x = 0 & y = 0 & p = 0 & q >= 0 & r >= 0 & r <= 4",
    );
    let answer = answer_needing(Technique::Relaxation, model.reach("a::done"));
    assert_eq!(answer, "p == 0 && 3 < q && 3 < r && r <= 4");
}

#[test]
fn an_easier_network_may_have_a_coarser_unit() {
    // Only the constraint on `q`, which is dropped, has a fraction.
    let model = single(
        "x, y : clock; q, r : parameter;",
        "loc l0: invariant x <= q + 1/2 when x = 2 do {x := 0} goto l1; \
         loc l1: invariant x <= 2 when x = 2 do {x := 0} goto l2; \
         loc l2: invariant x <= 2 when x = 2 do {x := 0} goto l3; \
         loc l3: invariant x <= 1 when y = r goto done;",
        "x = 0 & y = 0 & q >= 0 & r >= 5 & r <= 8",
    );
    let immediate = Techniques::default().immediate().with(Technique::Scouting, false);
    let answer = model.reach("a::done").techniques(immediate).run().unwrap();
    assert_eq!(*answer.constraint(), "q >= 3/2 && 6 <= r && r <= 7".parse().unwrap());
}

#[test]
fn widened_zones_prove_the_rest_unreachable() {
    let model = single(
        "x, y, z : clock; p : parameter;",
        "loc l0: invariant x <= p when x = p do {x := 0} goto l0; \
         when z = 5 do {y := 0, z := 0} goto l0; when x > y + 1 & y < 1 goto done;",
        "x = 0 & y = 0 & z = 0 & p >= 0 & p <= 1",
    );
    assert_eq!(answer_needing(Technique::Widening, model.reach("a::done")), "false");
}

#[test]
fn a_wait_that_must_fit_before_a_parameter_is_demanded_at_once() {
    let model = single(
        "x, now : clock; p, q, r : parameter;",
        "loc l0: invariant x <= q when x = q do {x := 0} goto l0; when True do {x := 0} goto l1; \
         loc l1: invariant True when x >= p & now <= r goto l2; \
         loc l2: invariant True when now >= 2 * q goto done;",
        "x = 0 & now = 0 & p >= 0 & q >= 0 & r >= 0",
    );
    let answer = answer_needing(Technique::TimeLeft, model.reach("a::done"));
    assert_eq!(answer, "0 <= p && 0 <= q && p <= r");
}

#[test]
fn a_job_shop_is_cut_short_by_one_schedule_and_the_work_left() {
    let model = families::long_job_shop(4);
    let run = |query: &Query<'_>, off: Technique| {
        let immediate = Techniques::default().immediate();
        let [with, without] = [immediate, immediate.with(off, false)]
            .map(|techniques| query.clone().techniques(techniques).run().unwrap());
        assert_eq!(with.to_string(), without.to_string());
        let [with, without] = [with, without].map(|answer| answer.stats().states);
        assert!(2 * with < without, "{with} states with {off:?}, and {without} without");
    };
    run(&model.reach("Goal").threads(1), Technique::Scouting);
    run(&model.min_time("Goal").threads(1), Technique::Scouting);
    run(&model.min_time("Goal").threads(1), Technique::TimeLeft);
}
