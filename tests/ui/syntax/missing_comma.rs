pta::pta! {
    model M {
        action go leave;
    }
}

fn main() {}
