pta::pta! {
    model M {
        param p, p;
    }
}

fn main() {
    let _ = m::Param::p;
}
