pta::pta! {
    model M {
        automaton A {
            initial loc L;
            urgent End;
        }
    }
}

fn main() {}
