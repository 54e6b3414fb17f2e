pta::pta! {
    model M<LV> {}
}

fn main() {}
