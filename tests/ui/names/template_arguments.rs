pta::pta! {
    model M {
        template Node(me) { initial loc L; }
        automaton A = Node(0, 1);
    }
}

fn main() {}
