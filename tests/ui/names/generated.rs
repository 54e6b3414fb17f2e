pta::pta! {
    model M {
        automaton Param { initial loc L; }
        automaton Goal { initial loc L; }
        automaton Valuation { initial loc L; }
    }
}

fn main() {}
