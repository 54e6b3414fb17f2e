pta::pta! {
    model M {
        var n in 0..;
    }
}

fn main() {}
