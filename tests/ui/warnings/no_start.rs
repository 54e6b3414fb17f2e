#![deny(warnings)]

pta::pta! {
    model M {
        clock x;
        automaton A {
            initial loc L while x >= 1;
        }
    }
}

fn main() {}
