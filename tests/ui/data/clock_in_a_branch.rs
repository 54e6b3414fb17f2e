pta::pta! {
    model M {
        clock x;
        automaton A {
            initial loc L;
            L -> L do { if x > 1 { x = 0; } }
        }
    }
}

fn main() {}
