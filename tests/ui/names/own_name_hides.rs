pta::pta! {
    model M {
        clock x;
        automaton A {
            initial loc L;
            clock x;
        }
    }
}

fn main() {}
