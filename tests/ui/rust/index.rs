const FIRST: usize = 0;

pta::pta! {
    model M {
        clock x[3];
        automaton A {
            initial loc L while x[{ FIRST }] <= 1;
        }
    }
}

fn main() {}
