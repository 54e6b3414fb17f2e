pta::pta! {
    model M {
        var turn in 0..3;
        automaton A {
            initial loc L;
            if turn == 0 { L -> L; }
        }
    }
}

fn main() {}
