pta::pta! {
    model M {
        automaton A {
            initial loc L;
            loc L;
        }
    }
}

fn main() {
    let _ = M::new().reach(m::A::L);
}
