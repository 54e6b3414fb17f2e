pta::pta! {
    model M {
        clock x;
        automaton A {
            initial loc L;
            L -> L when 1 / x < 2;
        }
    }
}

fn main() {}
