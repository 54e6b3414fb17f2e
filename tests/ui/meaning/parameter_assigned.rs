pta::pta! {
    model M {
        param p;
        automaton A {
            initial loc L;
            L -> L do { p = 1; }
        }
    }
}

fn main() {}
