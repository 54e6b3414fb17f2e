pta::pta! {
    model M {
        var n = 0;
    }
}

fn main() {}
