pta::pta! {
    model M {
        automaton P[3] { initial loc L; }
        goal G = P[3]::L;
    }
}

fn main() {}
