pta::pta! {
    model M {
        param q in 5;
    }
}

fn main() {
    let _ = m::Param::q;
}
