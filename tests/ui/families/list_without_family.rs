pta::pta! {
    model M {
        const LIST = [1, 2];
    }
}

fn main() {}
