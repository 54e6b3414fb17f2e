#![deny(warnings)]

pta::pta! {
    model M {
        action silent;
    }
}

fn main() {}
