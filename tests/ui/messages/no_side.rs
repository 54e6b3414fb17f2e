pta::pta! {
    model M {
        channel ack;
        automaton A {
            initial loc L;
            L -> L on ack;
        }
    }
}

fn main() {}
