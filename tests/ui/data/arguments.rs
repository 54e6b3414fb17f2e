pta::pta! {
    model M {
        fn f(i: int) -> int { i }
        automaton A {
            initial loc L;
            L -> L when f(1, 2) > 0;
        }
    }
}

fn main() {}
