pta::pta! {
    model M {
        automaton A {
            initial loc L;
            L -> L when L;
        }
    }
}

fn main() {}
