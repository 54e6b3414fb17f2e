#![deny(warnings)]

pta::pta! {
    model M {
        #[allow(unused_clok)]
        clock idle;
    }
}

fn main() {}
