pta::pta! {
    model M {
        param p in 5..=3;
    }
}

fn main() {
    let _ = m::Param::p;
}
