pta::pta! {
    model M {
        const N = 2;
        var v[K]: bool;
    }
}

fn main() {}
