pta::pta! {
    model M {
        action go;
        automaton A {
            initial loc L;
            L -> L on go!;
        }
    }
}

fn main() {}
