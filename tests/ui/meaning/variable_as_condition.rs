pta::pta! {
    model M {
        var n in 0..3;
        automaton A {
            initial loc L;
            L -> L when n;
        }
    }
}

fn main() {}
