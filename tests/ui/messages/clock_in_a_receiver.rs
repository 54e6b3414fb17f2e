pta::pta! {
    model M {
        clock x;
        broadcast beat;
        automaton A {
            initial loc L;
            L -> L on beat? when x > 1;
        }
        automaton B { initial loc L; L -> L on beat!; }
    }
}

fn main() {}
