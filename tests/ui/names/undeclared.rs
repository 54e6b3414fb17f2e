pta::pta! {
    model M {
        automaton A {
            initial loc L;
            L -> L when speed > 1;
        }
    }
}

fn main() {}
