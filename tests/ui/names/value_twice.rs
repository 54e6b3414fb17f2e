pta::pta! {
    model M {
        clock x;
        param x;
    }
}

fn main() {}
