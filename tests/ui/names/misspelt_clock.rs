pta::pta! {
    model M {
        clock timer;
        automaton A {
            initial loc L while timr <= 1;
        }
    }
}

fn main() {}
