pta::pta! {
    model M {
        param p in 2..2;
    }
}

fn main() {}
