pta::pta! {
    model M {
        var many[100_000]: bool;
    }
}

fn main() {}
