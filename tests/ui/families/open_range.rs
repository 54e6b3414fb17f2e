pta::pta! {
    model M {
        var v[i in 0..]: bool;
    }
}

fn main() {}
