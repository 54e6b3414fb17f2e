pta::pta! {
    model M {
        automaton A {
            initial loc L;
            for i in 0..2 { loc Inner; }
        }
    }
}

fn main() {}
