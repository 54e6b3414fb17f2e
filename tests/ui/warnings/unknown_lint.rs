#![deny(warnings)]

pta::pta! {
    model M {
        #[allow(everything)]
        clock idle;
    }
}

fn main() {}
