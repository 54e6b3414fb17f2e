pta::pta! {
    model M {
        goal G = any(i in 0..1_000_000_000: true);
    }
}

fn main() {}
