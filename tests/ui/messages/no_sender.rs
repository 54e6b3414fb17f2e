pta::pta! {
    model M {
        broadcast beat;
        automaton A {
            initial loc L;
            L -> L on beat?;
        }
    }
}

fn main() {}
