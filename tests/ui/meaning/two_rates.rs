pta::pta! {
    model M {
        clock x;
        automaton A {
            initial loc L stop x rate x = 2;
        }
    }
}

fn main() {}
