pta::pta! {
    model M {
        param p;
        assume p < 1 || p > 2;
    }
}

fn main() {}
