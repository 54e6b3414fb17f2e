pta::pta! {
    model M {
        var n in 0..=3 = 4;
    }
}

fn main() {}
