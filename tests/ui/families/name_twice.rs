pta::pta! {
    model M {
        param p[3], p;
    }
}

fn main() {}
