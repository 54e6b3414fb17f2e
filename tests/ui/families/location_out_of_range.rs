pta::pta! {
    model M {
        automaton A {
            initial loc Step[2];
            Step[0] -> Step[2];
        }
    }
}

fn main() {}
