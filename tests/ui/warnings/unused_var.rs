#![deny(warnings)]

pta::pta! {
    model M {
        var forgotten: bool;
    }
}

fn main() {}
