pta::pta! {
    model M {
        const C = 1;
        automaton A {
            initial loc L;
            L -> L do { C = 1; }
        }
    }
}

fn main() {}
