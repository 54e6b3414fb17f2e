pta::pta! {
    model M {
        var n in 0..=3 = 1.5;
    }
}

fn main() {}
