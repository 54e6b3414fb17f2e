pta::pta! {
    model M {
        const ZERO = 2 - 2;
        const BROKEN = 1 / ZERO;
        clock x;
        automaton A {
            initial loc L;
            L -> L when x < BROKEN;
        }
    }
}

fn main() {}
