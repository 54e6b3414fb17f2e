//! Fixed-priority preemptive scheduling: under which execution times does every task finish
//! within its period, and how late can the last one respond?

use pta::prelude::*;

pta! {
    /// Periodic tasks on one processor. Task 0 has the highest priority.
    pub model Preemption {
        const N = 3;
        const PERIOD[N] = [4, 6, 12];
        clock age[N];
        /// Stopwatches: each runs only while its task has the processor.
        clock work[N];
        /// The execution times.
        param cost[N] in 1/2..;
        var ready[N]: bool = true;
        action release[N];

        automaton Timer[i in 0..N] {
            initial loc Counting while age[i] <= PERIOD[i];

            Counting -> Counting on release[i] when age[i] == PERIOD[i] do { age[i] = 0; }
        }

        automaton Processor {
            initial urgent loc Choosing;
            loc Idle stop for j in 0..N { work[j] };
            loc Running[k in 0..N] while work[k] <= cost[k] stop for j in 0..N if j != k { work[j] };
            urgent loc Missed;

            Choosing -> Idle when all(k in 0..N: !ready[k]);
            for k in 0..N {
                Choosing -> Running[k] when ready[k] && all(j in 0..k: !ready[j]);
                Running[k] -> Choosing when work[k] == cost[k] do { ready[k] = false; work[k] = 0; }
                Idle -> Choosing on release[k] do { ready[k] = true; }
                // A task that is done at the instant of a release finishes first.
                for i in 0..N {
                    Running[k] -> Choosing on release[i] when work[k] < cost[k] && !ready[i]
                        do { ready[i] = true; }
                    Running[k] -> Missed on release[i] when work[k] < cost[k] && ready[i];
                }
            }
        }
    }
}

pub(crate) fn report() -> Result<String, pta::Error> {
    use preemption::{Param, Processor};

    let model = Preemption::new();
    let schedulable = model.safe(Processor::Missed).run()?;
    // The age of a task that is still running is its response time so far.
    let response = model.max_value(Processor::Running(2), "age[2]");
    let response =
        (0..3).fold(response, |query, k| query.assume(format!("{} <= {}", Param::cost(k), k + 1)));
    Ok(format!("{schedulable}\n\n{}", response.run()?))
}

fn main() -> Result<(), pta::Error> {
    println!("{}", report()?);
    Ok(())
}
