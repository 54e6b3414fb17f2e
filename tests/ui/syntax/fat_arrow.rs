pta::pta! {
    model M {
        automaton A {
            initial loc Busy;
            loc Idle;
            Busy => Idle;
        }
    }
}

fn main() {}
