pta::pta! {
    model One { automaton A { initial loc L; } }
    model Other { #[allow(unused)] param q; automaton B { initial loc L; } }
}

fn main() {
    let _ = One::new().reach(other::B::L);
}
