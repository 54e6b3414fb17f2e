pta::pta! {
    model M {
        clock x;
        param p;
        automaton A {
            initial loc L;
            L -> L when x * p < 3;
        }
    }
}

fn main() {}
