pta::pta! {
    model M<LU> {
        clock x;
        param p;
        var b: bool;
        automaton A {
            initial loc L;
            L -> L when x > 1 do { if b { x = p; } }
        }
    }
}

fn main() {}
