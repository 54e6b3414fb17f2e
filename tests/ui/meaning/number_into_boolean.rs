pta::pta! {
    model M {
        var flag: bool;
        automaton A {
            initial loc L;
            L -> L do { flag = 1; }
        }
    }
}

fn main() {}
