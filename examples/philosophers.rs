//! Dining philosophers with timeouts: how patient may they be before the table gets stuck?

use pta::prelude::*;

pta! {
    /// A philosopher takes the left fork and then the right one. The first may be put back, but
    /// only early on: whoever has waited for `patience` is too proud to.
    pub model Philosophers {
        const N = 3;
        const THINKING = 4, MEAL = 2;
        clock x[N];
        /// Up to when a philosopher may give up.
        param patience in 0..=10;
        /// How long one can hold a single fork.
        param grip in 0..=10;
        var taken[N]: bool = false;

        automaton Seat[i in 0..N] {
            initial loc Thinking;
            loc Holding while x[i] <= grip;
            loc Eating while x[i] <= MEAL;

            Thinking -> Holding when x[i] >= THINKING && !taken[i] do { taken[i] = true; x[i] = 0; }
            Holding -> Eating when !taken[(i + 1) % N] do { taken[(i + 1) % N] = true; x[i] = 0; }
            Holding -> Thinking when x[i] <= patience do { taken[i] = false; x[i] = 0; }
            Eating -> Thinking when x[i] == MEAL
                do { taken[i] = false; taken[(i + 1) % N] = false; x[i] = 0; }
        }
    }
}

pub(crate) fn report() -> Result<String, pta::Error> {
    let answer = Philosophers::new().deadlock_free().run()?;
    let stuck = answer.witness_at([("patience", 2), ("grip", 3)])?;
    Ok(format!("{answer}\n\n{}", stuck.map(|run| run.to_string()).unwrap_or_default()))
}

fn main() -> Result<(), pta::Error> {
    println!("{}", report()?);
    Ok(())
}
