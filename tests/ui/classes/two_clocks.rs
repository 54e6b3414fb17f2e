pta::pta! {
    model M<OneClock> {
        clock x, y;
        automaton A {
            initial loc L;
            L -> L when x > 1 && y > 1;
        }
    }
}

fn main() {
    let _ = M::new().decide_reach(m::A::L);
}
