pta::pta! {
    model M {
        goal G = true;
        goal G = false;
    }
}

fn main() {
    let _ = M::new().reach(m::Goal::G);
}
