pta::pta! {
    model M {
        automaton A {
            initial loc L;
            loc K;
        }
        goal Done A::L;
    }
}

fn main() {
    let _ = M::new().reach(m::Goal::Done);
}
