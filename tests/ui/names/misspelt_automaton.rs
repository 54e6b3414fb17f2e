pta::pta! {
    model M {
        automaton Train { initial loc Near; }
        goal Close = Trian::Near;
    }
}

fn main() {
    let _ = M::new().safe(m::Goal::Close);
}
