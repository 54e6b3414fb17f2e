pta::pta! {
    model M {
        template Node(me) { initial loc L; }
        automaton A = Nod(0);
    }
}

fn main() {
    let _ = M::new().reach(m::A::L);
}
