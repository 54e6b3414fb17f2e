pta::pta! {
    model M {
        automaton A { loc L; }
    }
}

fn main() {}
