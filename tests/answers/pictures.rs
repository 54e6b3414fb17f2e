//! Plots and diagrams of real answers.

use std::path::Path;

use pta::prelude::*;

use crate::models::{self, Delivery, TARGET, delivery};
use crate::trains_example::{Trains, trains};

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
            for plot in [plot.clone().axes(["q"]), plot.clone().fix("p", 1).fix("q", 1), plot] {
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
