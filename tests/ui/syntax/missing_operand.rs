pta::pta! {
    model M {
        clock x;
        automaton A {
            initial loc L;
            L -> L when x >;
        }
    }
}

fn main() {}
