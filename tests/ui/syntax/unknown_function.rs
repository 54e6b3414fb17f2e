pta::pta! {
    model M {
        clock x;
        automaton A {
            initial loc L;
            L -> L when f(x) > 0;
        }
    }
}

fn main() {}
