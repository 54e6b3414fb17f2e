pta::pta! {
    model M {
        clock x;
        automaton A {
            initial loc L;
            L -> L when x[0] > 0;
        }
    }
}

fn main() {}
