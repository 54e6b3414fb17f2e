pta::pta! {
    model M {
        var flag: bool;
        automaton A {
            initial loc L;
            L -> L when flag + 1 > 0;
        }
    }
}

fn main() {}
