pta::pta! {
    model M {
        action start;
        automaton A {
            initial loc L;
            actions;
            L -> L on start;
        }
    }
}

fn main() {}
