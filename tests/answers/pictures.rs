//! Plots and diagrams of real answers.

use std::path::Path;

use pta::prelude::*;

use crate::models::{self, Delivery, TARGET, delivery};
use crate::trains_example::{Trains, trains};

// The README's model.
pta! {
    model Crossing {
        clock x, y;
        param lowering in 1..=20 = 8, warning in 0..=30 = 12;
        action approach;
        automaton Train {
            initial loc Far; loc Near, Inside;
            Far -> Near on approach do { x = 0; }
            Near -> Inside when x >= warning + 2;
        }
        automaton Gate {
            initial loc Up; loc Lowering while y <= lowering; loc Down;
            Up -> Lowering on approach do { y = 0; }
            Lowering -> Down when y == lowering;
        }
        goal Crash = Train::Inside && !Gate::Down;
    }
}

/// Compares a picture with its file under docs/. `UPDATE_PICTURES=1` writes the file anew.
fn assert_current(name: &str, svg: &str) {
    let path = Path::new(env!("CARGO_MANIFEST_DIR")).join("docs/pictures").join(name);
    if std::env::var_os("UPDATE_PICTURES").is_some() {
        std::fs::write(&path, svg).unwrap();
    }
    let stored = std::fs::read_to_string(&path).unwrap().replace('\r', "");
    assert!(stored == svg, "{name} is out of date: run the tests with UPDATE_PICTURES=1");
}

#[test]
fn the_pictures_of_the_docs_are_current() -> Result<(), pta::Error> {
    let safe = Crossing::new().safe(crossing::Goal::Crash).run()?;
    assert_current("crossing-safe.svg", &safe.plot().to_svg()?);
    let model = Trains::new();
    let fastest = model.min_time(trains::Goal::BothArrived).run()?;
    assert_current("trains-timeline.svg", &fastest.witness()?.unwrap().to_svg());
    let arrival = model.arrival(trains::Goal::BothArrived).deadline(600).run()?;
    assert_current("trains-arrival.svg", &arrival.plot().to_svg()?);
    Ok(())
}

#[test]
fn any_answer_can_be_drawn() {
    for seed in 0..60 {
        let model = models::random(seed);
        for query in [model.safe(TARGET), model.min_time(TARGET), model.arrival(TARGET)] {
            let plot = match query.max_states(1 + seed).run() {
                Ok(answer) => answer.plot(),
                Err(error) => error.stopped().unwrap().plot(),
            };
            let cut = plot.clone().axes(["p", "q"]).range("p", 1..=2).range("q", 0.5..=3.0);
            for plot in [cut, plot.clone().axes(["q"]), plot.clone().fix("p", 1).fix("q", 1), plot]
            {
                let svg = plot.to_svg().unwrap();
                assert!(!svg.contains("NaN") && !svg.contains("inf"), "seed {seed}");
            }
        }
    }
}

#[test]
fn the_zone_graph_shows_states_steps_and_targets() {
    let query = Delivery::new().reach(delivery::Parcel::Home).fix(delivery::Param::detour, 1);
    insta::assert_snapshot!(query.clone().zone_graph_dot().unwrap());
    let cut_short = query.max_states(1).zone_graph_dot().unwrap();
    assert!(cut_short.contains("n1 [style=dashed]") && cut_short.contains("not explored"));
}

pta! {
    model Bus {
        unit ms;
        clock x;
        param work in 1..=10 = 3, patience in 0..=4000 = 6;
        var served in 0..=2 = 0;
        action request, reply;

        automaton Client {
            initial loc Idle;
            urgent loc Asking;
            loc Waiting;
            Idle -> Asking;
            Asking -> Waiting on request do { x = 0; }
            Waiting -> Idle on reply when x <= patience;
        }

        automaton Server {
            initial loc Free;
            loc Busy while x <= work;
            Free -> Busy on request;
            Busy -> Free on reply when x == work do { served = (served + 1) % 2; }
            Busy -> Busy when x < 1 && served == 2;
            Busy -> Busy when x > 1 && served == 2;
        }
    }
}

/// The texts of a picture, in the order drawn.
fn texts(svg: &str) -> Vec<&str> {
    svg.lines().filter_map(|line| line.strip_suffix("</text>")?.rsplit('>').next()).collect()
}

#[test]
fn a_timeline_shows_every_step_and_how_the_run_ends() -> Result<(), pta::Error> {
    let model = Bus::new();
    let late =
        model.leads_to(bus::Client::Waiting, bus::Client::Idle).within("work - 1").at_settings();
    let runs = [model.deadlock_free(), model.cycle().non_zeno(), late];
    let pictures =
        runs.map(|query| Ok(texts(&query.run()?.witness()?.unwrap().to_svg()).join(" | ")));
    insta::assert_snapshot!(
        pictures.into_iter().collect::<Result<Vec<_>, pta::Error>>()?.join("\n\n")
    );
    Ok(())
}

#[test]
fn a_long_timeline_keeps_its_ends() -> Result<(), pta::Error> {
    let mut counter = Model::builder("Counter");
    counter.var("n", 0..=400, 0).automaton("A", |a| {
        a.loc("L").initial();
        a.edge("L", "L").when("n < 400").update("n += 1");
    });
    let svg = counter.build()?.reach("n == 400").run()?.witness()?.unwrap().to_svg();
    let texts = texts(&svg);
    let shown = |n: &i32| texts.contains(&n.to_string().as_str());
    assert!((0..=400).filter(shown).eq((0..150).chain(251..=400)));
    assert!(texts.contains(&"… 101 steps are left out …"));
    Ok(())
}

#[test]
fn a_plot_tells_all_values_of_the_others_from_some() -> Result<(), pta::Error> {
    let live = Bus::new().deadlock_free().run()?;
    let svg = live.plot().axes(["patience"]).to_svg()?;
    for text in
        ["for all values of work", "only for some values of work", "setting (inside): patience = 6"]
    {
        assert!(texts(&svg).contains(&text), "{:?}", texts(&svg));
    }
    // The bound of 4,000 must not squeeze 1 and 10 together.
    assert!(
        texts(&svg).contains(&"10") && svg.contains("as far as patience = 4000"),
        "{:?}",
        texts(&svg)
    );
    let wide = live.plot().axes(["patience"]).range("patience", 0..=5_000).to_svg()?;
    assert!(texts(&wide).contains(&"4000") && !wide.contains("as far as"));
    Ok(())
}

#[test]
fn a_stopped_plot_stays_near_its_optimum() {
    let error =
        Trains::new().arrival(trains::Goal::BothArrived).max_states(20_000).run().unwrap_err();
    let svg = error.stopped().unwrap().plot().to_svg().unwrap();
    let texts = texts(&svg);
    let ticks = texts.iter().map_while(|text| text.parse::<u32>().ok());
    assert!((100..1_000).contains(&ticks.max().unwrap()), "{texts:?}");
    assert!(svg.contains("(stopped early)") && svg.contains("not all is shown"));
}

#[test]
fn the_automata_are_drawn_with_one_loop_on_a_location() {
    insta::assert_snapshot!(Bus::new().to_dot());
}
