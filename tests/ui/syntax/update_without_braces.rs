pta::pta! {
    model M {
        clock x;
        automaton A {
            initial loc L;
            L -> L do x = 0;
        }
    }
}

fn main() {}
