//! Arbitration on a CAN bus: how long can a frame wait, and for which frame lengths is none late?

use pta::prelude::*;

pta! {
    /// Whenever the bus falls free, the pending frame with the lowest identifier wins it, and keeps
    /// it to its end.
    pub model Can {
        unit us;
        const N = 3;
        const PERIOD[N] = [1ms, 2ms, 4ms];
        /// How long a frame holds the bus.
        param frame in 100..=1ms = 270;
        /// The time since each frame was queued.
        clock age[N];
        enum Slot { Empty, Pending, Sending }
        var slot[N]: Slot = Slot::Pending;
        broadcast queued;

        fn winner() -> int {
            let mut best = N;
            for id in 0..N {
                if best == N && slot[id] == Slot::Pending { best = id; }
            }
            best
        }

        template Controller(id) {
            initial loc Running while age[id] <= PERIOD[id];
            loc Overrun;

            Running -> Running on queued! when age[id] == PERIOD[id] && slot[id] == Slot::Empty
                do { slot[id] = Slot::Pending; age[id] = 0; }
            Running -> Overrun when age[id] == PERIOD[id] && slot[id] != Slot::Empty;
        }
        automaton Ecu[id in 0..N] = Controller(id);

        automaton Bus {
            clock busy;
            var owner in 0..N = 0;
            initial urgent loc Arbitrating;
            loc Idle;
            loc Sending while busy <= frame;

            Idle -> Arbitrating on queued?;
            Arbitrating -> Idle when winner() == N;
            Arbitrating -> Sending when winner() < N
                do { owner = winner(); slot[owner] = Slot::Sending; busy = 0; }
            Sending -> Arbitrating when busy == frame do { slot[owner] = Slot::Empty; }
        }

        goal Late = any(id in 0..N: Ecu[id]::Overrun);
    }
}

pub(crate) fn report() -> Result<String, pta::Error> {
    let model = Can::new();
    let safe = model.safe(can::Goal::Late).run()?;
    let waiting = model.max_value(Target::text("slot[2] != Slot::Empty"), "age[2]");
    let longest = waiting.at_settings().run()?;
    let run = longest.witness()?.map(|run| run.to_string()).unwrap_or_default();
    Ok(format!("{safe}\n\n{longest}\n\n{run}"))
}

fn main() -> Result<(), pta::Error> {
    println!("{}", report()?);
    Ok(())
}
