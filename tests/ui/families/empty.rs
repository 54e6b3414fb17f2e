pta::pta! {
    model M {
        param none[0];
    }
}

fn main() {
    let _ = |point: m::Valuation| point.none[2].clone();
}
