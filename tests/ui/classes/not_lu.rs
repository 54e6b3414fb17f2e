pta::pta! {
    model M {
        clock x, y;
        param p;
        automaton A {
            initial loc L;
            L -> L when x == p && y > 1;
        }
    }
}

fn main() {
    let _ = M::new().decide_reachable(m::A::L);
}
