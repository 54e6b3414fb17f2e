pta::pta! {
    model M {
        automaton P[i in 0..3] { initial loc L; for i in 0..3 { L -> L; } }
    }
}

fn main() {}
