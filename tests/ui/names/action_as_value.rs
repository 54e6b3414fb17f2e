pta::pta! {
    model M {
        action start;
        automaton A {
            initial loc L;
            L -> L when start;
        }
    }
}

fn main() {}
