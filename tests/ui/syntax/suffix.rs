pta::pta! {
    model M {
        const D = 2x;
    }
}

fn main() {}
