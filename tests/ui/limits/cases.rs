pta::pta! {
    model M {
        clock x[13];
        automaton A {
            initial loc L;
            L -> L when all(i in 0..13: x[i] != 1);
        }
    }
}

fn main() {}
