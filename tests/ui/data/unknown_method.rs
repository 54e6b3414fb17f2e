pta::pta! {
    model M {
        var q: queue<0..3, 2>;
        automaton A {
            initial loc L;
            L -> L do { q.peek(); }
        }
    }
}

fn main() {}
