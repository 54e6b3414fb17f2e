//! The least value of a parameter under which a location is reached.
//!
//! The automaton is the example for Algorithm 1 in André, Bloemen, Petrucci and van de Pol,
//! *Minimal-Time Synthesis for Parametric Timed Automata* (TACAS 2019).

use pta::prelude::*;

pta! {
    /// The direct edge needs `p1 > 2`. The way through `L2` allows `p1 == 2`.
    pub model Least<OneClock> {
        clock x;
        param p1, p2, p3;

        automaton A {
            initial loc L1;
            loc L2, L3;

            L1 -> L3 when x < p1 && x == 2;
            L1 -> L2 when x < p2 && x == 1 do { x = 0; }
            L2 -> L3 when x == p1 && x == 2 && x > p2;
            L2 -> L3 when x == p1 && x == 2 && x == p3;
        }
    }
}

pub(crate) fn report() -> Result<String, pta::Error> {
    // With one clock, this question is sure to end.
    Ok(Least::new().decide_min_param(least::A::L3, least::Param::p1)?.to_string())
}

fn main() -> Result<(), pta::Error> {
    println!("{}", report()?);
    Ok(())
}
