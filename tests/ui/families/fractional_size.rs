pta::pta! {
    model M {
        var v[2.5]: bool;
    }
}

fn main() {}
