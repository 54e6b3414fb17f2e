pta::pta! {
    model M {
        unit weeks;
    }
}

fn main() {}
