pta::pta! {
    model M {
        var turn in 0..3;
        action go[3];
        automaton A {
            initial loc L;
            L -> L on go[turn];
        }
    }
}

fn main() {}
