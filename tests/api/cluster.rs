//! Every construct for real designs in one model, which must compile without a warning.

#![deny(warnings)]

use std::ops::Bound::Included;

use insta::assert_snapshot;
use pta::prelude::*;

use crate::{Outcome, assert_set};

mod config {
    pub const PERIOD: std::time::Duration = std::time::Duration::from_millis(50);
    pub const TIMEOUT_MS: u32 = 150;
}

pta! {
    model Cluster {
        unit ms;
        const N = 3;
        const PERIOD = { config::PERIOD };
        param timeout in 1..=1s = { config::TIMEOUT_MS };
        enum Role { Follower, Leader }
        var role[N]: Role = Role::Follower;
        var turn in 0..N = 0;
        var log: queue<0..N, 4>;
        broadcast beat;
        channel ack;

        fn next(i: int) -> int { (i + 1) % N }

        template Node(me) {
            clock quiet;
            initial loc Idle;
            loc Busy, Lost;
            Idle | Busy -> Idle on beat? do { quiet = 0; }
            Idle -> Lost when quiet > timeout && role[turn] == Role::Follower;
            Idle -> Busy on ack! do { if log.len() < 4 { log.push(me); } else { turn = next(turn); } }
        }
        automaton Nodes[i in 0..N] = Node(i);

        automaton Master {
            clock tick;
            initial loc Up while tick <= PERIOD;
            Up -> Up on beat! when tick == PERIOD do { tick = 0; }
            Up -> Up on ack? do { log.pop(); }
        }

        goal Late = Master::Up && Master::tick > 40ms;
    }
}

fn ms(value: i64) -> Rational {
    Rational::from_integer(value.into())
}

#[test]
fn the_shipped_configuration_is_safe_with_a_margin() -> Outcome {
    let model = Cluster::new();
    let safe = model.safe(cluster::Nodes::Lost(1)).run()?;
    assert_set(safe.constraint(), "50 <= timeout && timeout <= 1000");
    let settings = model.settings();
    assert_eq!(settings.timeout, ms(150));
    assert!(safe.holds_at(&settings)?);
    let margins = safe.margins(&settings)?;
    assert_eq!(margins.get(cluster::Param::timeout), Some((Included(ms(50)), Included(ms(1000)))));
    assert_eq!(margins.to_string(), "timeout = 150: 50 <= timeout <= 1000");
    assert_set(
        model.reach(cluster::Goal::Late).at_settings().run()?.constraint(),
        "timeout == 150",
    );
    Ok(())
}

#[test]
fn a_failed_check_tells_what_is_broken_and_what_would_do() -> Outcome {
    let safe = Cluster::new().safe(cluster::Nodes::Lost(1)).run()?;
    assert!(!safe.holds_at([("timeout", 30)])?);
    let errors = [
        safe.margins([("timeout", 30)]),
        safe.margins([("timout", 30)]),
        safe.margins(pta::Valuation::new()),
    ];
    assert_snapshot!(errors.map(|error| error.unwrap_err().to_string()).join("\n\n"));
    Ok(())
}

#[test]
fn it_is_simulated_and_drawn() -> Outcome {
    let model = Cluster::new();
    let mut run = model.simulate(model.settings())?;
    assert_eq!(run.enabled()?.len(), 3, "each node may send");
    run.take(&run.enabled()?[2])?;
    run.delay(50)?;
    let beat = run.enabled()?.into_iter().find(|step| step.action() == Some("beat")).unwrap();
    assert!(
        run.is_in(Target::text("Nodes[2]::Busy && log.is_empty() && Nodes[turn]::quiet == 0.05s"))?
    );
    run.take(&beat)?;
    let edges = model
        .to_dot()
        .lines()
        .filter(|line| line.contains("a0l0 ->") || line.contains("a0l0loop [label"))
        .collect::<Vec<_>>()
        .join("\n");
    assert_snapshot!(format!("{beat}\n{run}\n{edges}"));
    Ok(())
}

#[test]
fn other_languages_get_the_same_answers() -> Outcome {
    let safe = || Cluster::new().safe(cluster::Nodes::Lost(1));
    let files = safe().to_imi()?;
    assert_eq!(Model::from_imi(files.model(), files.property())?.property().run()?, safe().run()?);
    assert!(Cluster::new().to_rust()?.model().contains("Master_tick"));
    assert_snapshot!(files.notes().join("\n"));
    Ok(())
}
