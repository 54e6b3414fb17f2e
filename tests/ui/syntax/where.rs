pta::pta! {
    model M {
        clock x;
        automaton A {
            initial loc L where x <= 3;
        }
    }
}

fn main() {}
