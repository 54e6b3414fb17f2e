//! Go-back-N over a lossy link: how soon is a whole transfer sure to be done?

use pta::prelude::*;

pta! {
    /// The link is a queue that delivers a frame every `HOP`, and loses one in all. When the oldest
    /// frame is overdue, the sender starts again from it.
    pub model SlidingWindow {
        const FRAMES = 3, WINDOW = 2, HOP = 2;
        param timeout in 3..=20;
        var wire: queue<0..FRAMES, WINDOW>;
        var expected in 0..=FRAMES = 0;
        channel ack;
        broadcast frame;

        automaton Sender {
            clock timer;
            var base, next in 0..=FRAMES = 0;
            initial urgent loc Filling;
            loc Waiting while timer <= timeout;
            loc Done;

            Filling -> Filling on frame! when can_send(base, next) do { wire.push(next); next += 1; }
            Filling -> Waiting when base < FRAMES && !can_send(base, next);
            Filling -> Done when base == FRAMES;
            Waiting -> Filling on ack? do {
                base = expected;
                if next < base { next = base; }
                timer = 0;
            }
            Waiting -> Filling when timer == timeout do { next = base; timer = 0; }
        }

        fn can_send(base: int, next: int) -> bool {
            next < FRAMES && next < base + WINDOW && wire.len() < WINDOW
        }

        automaton Link {
            clock flight;
            var lost: bool = false;
            initial loc Idle;
            loc Busy while flight <= HOP;
            urgent loc Arrived;

            Idle -> Busy on frame? do { flight = 0; }
            Busy -> Arrived on ack! when flight == HOP && wire.front() == expected
                do { wire.pop(); expected += 1; }
            // The receiver drops a frame that is out of order.
            Busy -> Arrived when flight == HOP && wire.front() != expected do { wire.pop(); }
            Busy -> Arrived when flight == HOP && !lost do { wire.pop(); lost = true; }
            Arrived -> Idle when wire.is_empty();
            Arrived -> Busy when !wire.is_empty() do { flight = 0; }
        }
    }
}

pub(crate) fn report() -> Result<String, pta::Error> {
    let model = SlidingWindow::new();
    let worst = model.worst_time(sliding_window::Sender::Done).run()?;
    let slowest = worst.witness_at([("timeout", 5)])?;
    Ok(format!("{worst}\n\n{}", slowest.map(|run| run.to_string()).unwrap_or_default()))
}

fn main() -> Result<(), pta::Error> {
    println!("{}", report()?);
    Ok(())
}
