pta::pta! {
    model M {
        clock x
        param p;
    }
}

fn main() {
    let _ = m::Param::p;
}
