pta::pta! {
    model M {
        var n in 0..3;
        automaton A {
            initial loc L;
            L -> L do { let k = 0; k = 1; n = k; }
        }
    }
}

fn main() {}
