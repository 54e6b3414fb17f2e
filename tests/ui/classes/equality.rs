pta::pta! {
    model M<LU> {
        clock x;
        param p;
        automaton A {
            initial loc L;
            L -> L when x == p;
        }
    }
}

fn main() {}
