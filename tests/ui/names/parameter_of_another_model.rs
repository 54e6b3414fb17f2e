pta::pta! {
    model One { automaton A { initial loc L; } }
    model Other { #[allow(unused)] param q; automaton B { initial loc L; } }
}

fn main() {
    let _ = One::new().min_param(one::A::L, other::Param::q);
}
