pta::pta! {
    model M {
        clock x[3];
        automaton P[i in 0..3] { initial loc L while x[i + 1] <= 1; }
    }
}

fn main() {}
