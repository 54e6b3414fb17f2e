//! The trains of `trains.rs`, where a leg of the circle takes between 95 and 105: which waiting
//! times give the travellers the best guarantee?

use pta::prelude::*;

pta! {
    /// A guarantee needs travellers with a plan, since one who may stay at home never arrives.
    pub model DelayedTrains {
        const FASTEST = 95, SLOWEST = 105, SHORTCUT = 55;
        clock x1, x2;
        /// How long the train waits at each station.
        param D1, D2 in 0..=60;
        /// The departures and arrivals that matter to a traveller, in the order of the trip.
        action alice[4], bob[2];

        automaton Circle {
            loc A, B, C, D while x1 <= D1;
            loc ToA, ToB, ToC while x1 <= SLOWEST;
            initial loc ToD while x1 <= SLOWEST;

            A -> ToB on alice[0] when x1 == D1 do { x1 = 0; }
            ToB -> B on alice[1] when x1 >= FASTEST do { x1 = 0; }
            B -> ToC when x1 == D1 do { x1 = 0; }
            ToC -> C when x1 >= FASTEST do { x1 = 0; }
            C -> ToD when x1 == D1 do { x1 = 0; }
            ToD -> D when x1 >= FASTEST do { x1 = 0; }
            D -> ToA on bob[0] when x1 == D1 do { x1 = 0; }
            ToA -> A on bob[1] when x1 >= FASTEST do { x1 = 0; }
        }

        automaton Shuttle {
            loc B, D while x2 <= D2;
            initial loc ToB while x2 <= SHORTCUT;
            loc ToD while x2 <= SHORTCUT;

            B -> ToD on alice[2] when x2 == D2 do { x2 = 0; }
            ToD -> D on alice[3] when x2 == SHORTCUT do { x2 = 0; }
            D -> ToB when x2 == D2 do { x2 = 0; }
            ToB -> B when x2 == SHORTCUT do { x2 = 0; }
        }

        /// She takes the circle from A to B, and the next shuttle to D.
        automaton Alice {
            initial loc Stage[0..=4];

            for k in 0..4 { Stage[k] -> Stage[k + 1] on alice[k]; }
            for k in 0..=4, other in 0..4 if other != k { Stage[k] -> Stage[k] on alice[other]; }
        }

        /// He takes the first shuttle from B to D, and the next circle to A.
        automaton Bob {
            initial loc Shuttling;
            loc Stage[0..=2];

            Shuttling -> Stage[0] on alice[3];
            for k in 0..2 { Stage[k] -> Stage[k + 1] on bob[k]; Shuttling -> Shuttling on bob[k]; }
            for k in 0..=2, other in 0..2 if other != k { Stage[k] -> Stage[k] on bob[other]; }
            for k in 0..=2 { Stage[k] -> Stage[k] on alice[3]; }
        }

        goal BothArrived = Alice::Stage[4] && Bob::Stage[2];
    }
}

pub(crate) fn report() -> Result<String, pta::Error> {
    let model = DelayedTrains::new();
    let both = delayed_trains::Goal::BothArrived;
    let (best, guarantee) = (model.min_time(both).run()?, model.min_worst_time(both).run()?);
    Ok(format!("# If all goes well\n{best}\n\n# Whatever happens\n{guarantee}"))
}

fn main() -> Result<(), pta::Error> {
    println!("{}", report()?);
    Ok(())
}
