#![deny(warnings)]

pta::pta! {
    model M {
        clock idle;
        #[allow(unused_clock)]
        clock excused;
    }
}

fn main() {}
