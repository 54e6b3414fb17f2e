pta::pta! {
    model M {
        clok y;
    }
}

fn main() {}
