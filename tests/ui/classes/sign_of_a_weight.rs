pta::pta! {
    model M<LU> {
        clock x;
        param p;
        var n in -1..=1 = 1;
        automaton A {
            initial loc L;
            L -> L when x > n * p do { n = -n; }
        }
    }
}

fn main() {}
