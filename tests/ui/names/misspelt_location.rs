pta::pta! {
    model M {
        automaton A {
            initial loc Near;
            Near -> Naer;
        }
    }
}

fn main() {}
