pta::pta! {
    model M {
        clock x;
        var n in 0..3;
        automaton A {
            initial loc L;
            L -> L do { n = x; }
        }
    }
}

fn main() {}
