pta::pta! {
    model M {
        var b: boolean;
    }
}

fn main() {}
