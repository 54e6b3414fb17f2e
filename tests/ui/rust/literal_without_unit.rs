pta::pta! {
    model M {
        clock x;
        automaton A {
            initial loc L while x <= 150ms;
        }
    }
}

fn main() {}
