pta::pta! {
    model M {
        automaton P[i in 0..3] { initial loc Idle; Idle -> Idel; }
    }
}

fn main() {}
