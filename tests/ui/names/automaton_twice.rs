pta::pta! {
    model M {
        automaton A { initial loc L; }
        automaton A { initial loc L; }
    }
}

fn main() {}
