//! A level crossing: how slow may the controller and the gate be, and how early the sensor?

use pta::prelude::*;

pta! {
    /// A sensor announces each train. A controller lowers the gate, and raises it afterwards.
    pub model LevelCrossing {
        clock train, control, gate;
        /// The least time from the sensor to the crossing.
        param warning in 0..=60;
        /// The longest time that the controller takes to react.
        param reaction in 1..=10;
        /// The longest time that the gate takes to move.
        param travel in 5..=30;
        action approach, exit, lower, raise;

        automaton Train {
            initial loc Far;
            loc Near while train <= 90;
            loc Crossing while train <= 120;

            Far -> Near on approach do { train = 0; }
            Near -> Crossing when train >= warning;
            Crossing -> Far on exit;
        }

        automaton Controller {
            initial loc Idle;
            loc Closing, Opening while control <= reaction;

            Idle -> Closing on approach do { control = 0; }
            Closing -> Idle on lower;
            Idle -> Opening on exit do { control = 0; }
            Opening -> Idle on raise;
            Opening -> Closing on approach do { control = 0; }
        }

        automaton Gate {
            initial loc Up;
            loc Lowering, Raising while gate <= travel;
            loc Down;

            Up -> Lowering on lower do { gate = 0; }
            Lowering -> Down;
            Down -> Down on lower;
            Down -> Raising on raise do { gate = 0; }
            Raising -> Up;
            Raising -> Lowering on lower do { gate = 0; }
        }

        goal Crash = Train::Crossing && !Gate::Down;
    }
}

pub(crate) fn report() -> Result<String, pta::Error> {
    use level_crossing::{Goal, Param};

    let model = LevelCrossing::new();
    let safe = model.safe(Goal::Crash).run()?;
    let too_slow = model.min_param(Goal::Crash, Param::travel).fix(Param::warning, 25).run()?;
    Ok(format!(
        "# No crash\n{safe}\n\n# The fastest gate that a warning of 25 is too short for\n{too_slow}"
    ))
}

fn main() -> Result<(), pta::Error> {
    println!("{}", report()?);
    Ok(())
}
