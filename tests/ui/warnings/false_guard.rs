#![deny(warnings)]

pta::pta! {
    model M {
        clock x;
        param p in 0..=2;
        automaton A {
            initial loc L while x <= p;
            L -> L when x > 2;
        }
    }
}

fn main() {}
