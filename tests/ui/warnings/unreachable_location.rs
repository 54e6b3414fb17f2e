#![deny(warnings)]

pta::pta! {
    model M {
        automaton A {
            initial loc L;
            loc Island;
            #[allow(unreachable_location)]
            loc Excused;
        }
    }
}

fn main() {}
