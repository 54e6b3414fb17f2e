//! A leader election: are the timeouts that the program ships with safe, and by what margin?

use pta::prelude::*;

/// What the running system reads too.
mod config {
    use std::time::Duration;

    pub const HEARTBEAT: Duration = Duration::from_millis(50);
    pub const ELECTION_TIMEOUT: Duration = Duration::from_millis(150);
    pub const STAGGER_MS: u32 = 30;
    pub const MAX_LATENCY_MS: u32 = 20;
}

pta! {
    /// A node that has not heard of a leader for its timeout claims the lead. Each waits a little
    /// longer than the one before it. The leader may crash, once.
    pub model Election {
        unit ms;
        const N = 3;
        const HEARTBEAT = { config::HEARTBEAT };
        const LATENCY = { config::MAX_LATENCY_MS };
        param timeout in 1..=1s = { config::ELECTION_TIMEOUT };
        param stagger in 0..=100ms = { config::STAGGER_MS };
        var crashed: bool = false;
        broadcast beat;

        template Member(rank) {
            clock quiet;
            initial loc Follower while quiet <= timeout + rank * stagger;
            loc Announcing while quiet <= LATENCY;
            loc Leader while quiet <= HEARTBEAT;
            loc Down;

            Follower -> Follower on beat? do { quiet = 0; }
            Follower -> Announcing when quiet == timeout + rank * stagger do { quiet = 0; }
            Announcing -> Leader on beat! do { quiet = 0; }
            Leader -> Announcing when quiet == HEARTBEAT do { quiet = 0; }
            Leader -> Down when !crashed do { crashed = true; }
        }
        automaton Node[i in 0..N] = Member(i);

        goal Leads[i in 0..N] = Node[i]::Announcing || Node[i]::Leader;
        goal Split = any(i in 0..N, j in i + 1..N: Leads[i] && Leads[j]);
    }
}

pub(crate) fn report() -> Result<String, pta::Error> {
    let model = Election::new();
    let safe = model.safe(election::Goal::Split).run()?;
    let margins = safe.margins(model.settings())?;
    let hasty = safe.margins([("timeout", 150), ("stagger", 15)]).map(drop).unwrap_err();
    Ok(format!("{safe}\n\nas shipped:\n{margins}\n\n{hasty}"))
}

fn main() -> Result<(), pta::Error> {
    println!("{}", report()?);
    Ok(())
}
