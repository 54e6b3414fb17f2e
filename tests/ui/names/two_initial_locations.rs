pta::pta! {
    model M {
        automaton A {
            initial loc L;
            initial loc K;
        }
    }
}

fn main() {
    let _ = M::new().decide_reach(m::A::K);
}
