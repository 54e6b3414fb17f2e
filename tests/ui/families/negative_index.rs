pta::pta! {
    model M {
        var v[-1..2]: bool;
    }
}

fn main() {}
