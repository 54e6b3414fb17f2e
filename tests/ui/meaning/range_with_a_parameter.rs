pta::pta! {
    model M {
        param p;
        var n in 0..=p;
    }
}

fn main() {}
