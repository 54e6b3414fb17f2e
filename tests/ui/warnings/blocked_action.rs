#![deny(warnings)]

pta::pta! {
    model M {
        action blocked;
        automaton A {
            initial loc L;
            actions blocked;
        }
    }
}

fn main() {}
