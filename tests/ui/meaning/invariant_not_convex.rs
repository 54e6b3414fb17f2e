pta::pta! {
    model M {
        clock x, y;
        automaton A {
            initial loc L while x <= 1 || y <= 1;
        }
    }
}

fn main() {}
