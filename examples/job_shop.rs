//! A job shop: the shortest schedule, and how far one step may overrun without lengthening it.

use pta::prelude::*;

pta! {
    /// Each job visits the machines in its own order. A machine does one step at a time.
    pub model JobShop {
        const JOBS = 3, STEPS = 3, MACHINES = 3;
        const MACHINE[JOBS][STEPS] = [[0, 1, 2], [0, 2, 1], [1, 2, 0]];
        const DURATION[JOBS][STEPS] = [[3, 2, 2], [2, 1, 4], [4, 3, 1]];
        clock x[JOBS];
        /// How much longer than planned each job's last step takes.
        param overrun[JOBS] in 0..=5;
        var busy[MACHINES]: bool = false;

        automaton Job[j in 0..JOBS] {
            initial loc Queued[0..=STEPS];
            loc Running[STEPS];

            for k in 0..STEPS {
                Queued[k] -> Running[k] when !busy[MACHINE[j][k]]
                    do { busy[MACHINE[j][k]] = true; x[j] = 0; }
                if k < STEPS - 1 {
                    Running[k] -> Queued[k + 1] when x[j] >= DURATION[j][k]
                        do { busy[MACHINE[j][k]] = false; }
                } else {
                    Running[k] -> Queued[k + 1] when x[j] >= DURATION[j][k] + overrun[j]
                        do { busy[MACHINE[j][k]] = false; }
                }
            }
        }

        goal Finished = all(j in 0..JOBS: Job[j]::Queued[STEPS]);
    }
}

pub(crate) fn report() -> Result<String, pta::Error> {
    Ok(JobShop::new().min_time(job_shop::Goal::Finished).run()?.to_string())
}

fn main() -> Result<(), pta::Error> {
    println!("{}", report()?);
    Ok(())
}
