pta::pta! {
    model M {
        param p;
        automaton A {
            initial loc L stop p;
        }
    }
}

fn main() {}
