#![deny(warnings)]

pta::pta! {
    #[allow(unused_clock, unused_param)]
    model M {
        clock idle;
        param spare;
        var forgotten: bool;
    }
}

fn main() {}
