pta::pta! {
    model M {
        const C 3;
    }
}

fn main() {}
