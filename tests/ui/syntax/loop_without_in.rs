pta::pta! {
    model M {
        automaton A {
            initial loc L;
            for i 0..2 { L -> L; }
        }
    }
}

fn main() {}
