pta::pta! {
    model M {
        const T = { "three" };
        clock x;
        automaton A {
            initial loc L while x <= T;
        }
    }
}

fn main() {}
