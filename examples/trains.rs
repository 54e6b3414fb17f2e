//! How long should two trains wait at each station, so that two travellers arrive soonest?
//!
//! The network is Figure 1 of André, Bloemen, Petrucci and van de Pol, *Minimal-Time Synthesis
//! for Parametric Timed Automata* (TACAS 2019).

use pta::prelude::*;

pta! {
    /// One train circles the stations A, B, C and D. Another shuttles between B and D.
    pub model Trains {
        const LEG = 100;
        const SHORTCUT = 55;
        clock x1, x2;
        /// How long the train waits at each station.
        param D1, D2;

        automaton Circle {
            loc A, B, C, D while x1 <= D1;
            loc ToA, ToB, ToC while x1 <= LEG;
            initial loc ToD while x1 <= LEG;

            A -> ToB when x1 == D1 do { x1 = 0; }
            ToB -> B when x1 == LEG do { x1 = 0; }
            B -> ToC when x1 == D1 do { x1 = 0; }
            ToC -> C when x1 == LEG do { x1 = 0; }
            C -> ToD when x1 == D1 do { x1 = 0; }
            ToD -> D when x1 == LEG do { x1 = 0; }
            D -> ToA when x1 == D1 do { x1 = 0; }
            ToA -> A when x1 == LEG do { x1 = 0; }
        }

        automaton Shuttle {
            loc B, D while x2 <= D2;
            initial loc ToB while x2 <= SHORTCUT;
            loc ToD while x2 <= SHORTCUT;

            B -> ToD when x2 == D2 do { x2 = 0; }
            ToD -> D when x2 == SHORTCUT do { x2 = 0; }
            D -> ToB when x2 == D2 do { x2 = 0; }
            ToB -> B when x2 == SHORTCUT do { x2 = 0; }
        }

        /// She travels from A to D.
        automaton Alice {
            initial loc A;
            loc B, C, D, OnCircle, OnShuttle;

            A -> OnCircle when Circle::A;       OnCircle -> A when Circle::A;
            B -> OnCircle when Circle::B;       OnCircle -> B when Circle::B;
            C -> OnCircle when Circle::C;       OnCircle -> C when Circle::C;
            D -> OnCircle when Circle::D;       OnCircle -> D when Circle::D;
            B -> OnShuttle when Shuttle::B;     OnShuttle -> B when Shuttle::B;
            D -> OnShuttle when Shuttle::D;     OnShuttle -> D when Shuttle::D;
        }

        /// He travels from B to A.
        automaton Bob {
            initial loc B;
            loc A, C, D, OnCircle, OnShuttle;

            A -> OnCircle when Circle::A;       OnCircle -> A when Circle::A;
            B -> OnCircle when Circle::B;       OnCircle -> B when Circle::B;
            C -> OnCircle when Circle::C;       OnCircle -> C when Circle::C;
            D -> OnCircle when Circle::D;       OnCircle -> D when Circle::D;
            B -> OnShuttle when Shuttle::B;     OnShuttle -> B when Shuttle::B;
            D -> OnShuttle when Shuttle::D;     OnShuttle -> D when Shuttle::D;
        }

        goal BothArrived = Alice::D && Bob::A;
    }
}

pub(crate) fn report() -> Result<String, pta::Error> {
    let model = Trains::new();
    let both = model.min_time(trains::Goal::BothArrived).run()?;
    let alice = model.min_time(trains::Alice::D).run()?;
    let bob = model.min_time(trains::Bob::A).run()?;
    Ok(format!("# Alice and Bob\n{both}\n\n# Alice alone\n{alice}\n\n# Bob alone\n{bob}"))
}

fn main() -> Result<(), pta::Error> {
    println!("{}", report()?);
    if let Some(run) = Trains::new().min_time(trains::Goal::BothArrived).run()?.witness()? {
        println!("\n# A timetable for Alice and Bob\n{run}");
    }
    Ok(())
}
