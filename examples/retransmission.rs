//! A retransmission protocol: within what time is every message acknowledged?

use pta::prelude::*;

pta! {
    /// The sender repeats a message until it is acknowledged. The link loses some copies.
    pub model Retransmission {
        const LOSSES = 2;
        clock timer, flight;
        /// How long the sender waits before it repeats.
        param timeout in 1..=10;
        /// The longest time that a copy or its acknowledgement is under way.
        param latency in 0..=10;
        /// The response time to be promised.
        #[allow(unused_param)]
        param bound;
        var lost in 0..=LOSSES = 0;
        action send, ack;

        automaton Sender {
            initial loc Idle;
            loc Waiting while timer <= timeout;

            Idle -> Waiting on send do { timer = 0; lost = 0; }
            Waiting -> Waiting on send when timer == timeout do { timer = 0; }
            Waiting -> Idle on ack;
        }

        automaton Link {
            initial loc Empty;
            loc Forth, Back while flight <= latency;

            Empty -> Forth on send do { flight = 0; }
            Forth -> Empty when lost < LOSSES do { lost += 1; }
            Forth -> Back do { flight = 0; }
            Back -> Empty on ack;
            // A busy link drops a further copy.
            Forth -> Forth on send;
            Back -> Back on send;
        }
    }
}

pub(crate) fn report() -> Result<String, pta::Error> {
    use retransmission::{Param, Sender};

    let response = Retransmission::new().leads_to(Sender::Waiting, Sender::Idle);
    let promise = response.within(Param::bound).assume("2*latency < timeout").run()?;
    let late = promise.witness_at([("timeout", 5), ("latency", 2), ("bound", 13)])?;
    Ok(format!("{promise}\n\n{}", late.map(|run| run.to_string()).unwrap_or_default()))
}

fn main() -> Result<(), pta::Error> {
    println!("{}", report()?);
    Ok(())
}
