pta::pta! {
    model M {
        clock x[3];
        automaton A {
            initial loc L;
            L -> L when x > 0;
        }
    }
}

fn main() {}
