//! A job shop with an energy cost: the cheapest schedule, and what a deadline adds to it.

use pta::prelude::*;

pta! {
    /// Each job is fired in the one kiln and then polished. A clock with rates counts the energy.
    pub model Energy {
        const JOBS = 2;
        const FIRING[JOBS] = [4, 2];
        const POLISHING[JOBS] = [3, 5];
        clock fired, polished[JOBS];
        #[allow(unused_clock)]
        clock energy;
        /// The energy that it takes to light the kiln.
        param ignition in 1..=10;
        action load[JOBS], boost[JOBS], unload[JOBS];

        automaton Kiln {
            initial loc Cold stop energy;
            loc Warm;
            loc Firing rate energy = 2;
            /// Twice as fast, at three times the power.
            loc Boosted rate energy = 6, fired = 2;

            Cold -> Warm do { energy += ignition; }
            Warm -> Cold;
            for j in 0..JOBS {
                Warm -> Firing on load[j] do { fired = 0; }
                Warm -> Boosted on boost[j] do { fired = 0; }
                Firing -> Warm on unload[j] when fired == FIRING[j];
                Boosted -> Warm on unload[j] when fired == FIRING[j];
            }
        }

        automaton Job[j in 0..JOBS] {
            initial loc Raw;
            loc InKiln, Polishing, Done;

            Raw -> InKiln on load[j];
            Raw -> InKiln on boost[j];
            InKiln -> Polishing on unload[j] do { polished[j] = 0; }
            Polishing -> Done when polished[j] >= POLISHING[j];
        }

        goal Finished = all(j in 0..JOBS: Job[j]::Done);
    }
}

pub(crate) fn report() -> Result<String, pta::Error> {
    let cheapest = || Energy::new().min_value(energy::Goal::Finished, "energy");
    let (free, rushed) = (cheapest().run()?, cheapest().deadline(7).run()?);
    Ok(format!("# At leisure\n{free}\n\n# By the time 7\n{rushed}"))
}

fn main() -> Result<(), pta::Error> {
    println!("{}", report()?);
    Ok(())
}
