pta::pta! {
    model M<LU> {
        clock x;
        param p;
        automaton A {
            initial loc L while x <= p;
            L -> L when x >= p;
        }
    }
}

fn main() {
    let _ = M::new().decide_min_time(m::A::L);
}
