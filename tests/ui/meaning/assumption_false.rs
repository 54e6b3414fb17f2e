pta::pta! {
    model M {
        const N = 1;
        assume N > 1;
    }
}

fn main() {}
