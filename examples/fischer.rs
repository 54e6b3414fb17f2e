//! Fischer's protocol: N processes share a lock through one variable and two delays.

use pta::prelude::*;

pta! {
    /// A process writes its number, waits, and enters if nobody has overwritten it.
    pub model Fischer<LU> {
        const N = 3;
        clock x[1..=N];
        /// The longest time between seeing the lock free and writing to it.
        param write;
        /// The shortest time between writing and reading back.
        param wait;
        var owner in 0..=N = 0;

        automaton Process[i in 1..=N] {
            initial loc Idle;
            loc Writing while x[i] <= write;
            loc Waiting;
            loc Critical;

            Idle -> Writing when owner == 0 do { x[i] = 0; }
            Writing -> Waiting do { x[i] = 0; owner = i; }
            Waiting -> Critical when x[i] > wait && owner == i;
            Waiting -> Idle when owner != i;
            Critical -> Idle do { owner = 0; }
        }

        /// Two processes hold the lock at once.
        goal Clash = any(i in 1..=N, j in i + 1..=N: Process[i]::Critical && Process[j]::Critical);
    }
}

pub(crate) fn report() -> Result<String, pta::Error> {
    let model = Fischer::new();
    let safe = model.safe(fischer::Goal::Clash).run()?;
    let entry = model.min_time(fischer::Process::Critical(1)).fix(fischer::Param::wait, 2).run()?;
    Ok(format!("# Mutual exclusion\n{safe}\n\n# The first entry, with a wait of 2\n{entry}"))
}

fn main() -> Result<(), pta::Error> {
    println!("{}", report()?);
    Ok(())
}
