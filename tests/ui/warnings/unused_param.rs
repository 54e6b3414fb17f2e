#![deny(warnings)]

pta::pta! {
    model M {
        param spare;
    }
}

fn main() {}
