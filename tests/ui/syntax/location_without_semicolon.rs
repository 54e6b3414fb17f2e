pta::pta! {
    model M {
        automaton A {
            initial loc L
            loc K;
        }
    }
}

fn main() {
    let _ = M::new().decide_reachable(m::A::K);
}
