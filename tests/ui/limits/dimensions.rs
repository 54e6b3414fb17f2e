pta::pta! {
    model M {
        clock x[1001];
    }
}

fn main() {}
