pta::pta! {
    model M {
        param self;
        automaton A {
            initial loc Self;
        }
    }
}

fn main() {
    let _ = M::new();
}
