const TRIES: u32 = 3;

pta::pta! {
    model M {
        clock x;
        param p;
        automaton A {
            initial loc L while x <= { TRIES } * p;
        }
    }
}

fn main() {}
