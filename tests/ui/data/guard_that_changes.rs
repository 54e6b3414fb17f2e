pta::pta! {
    model M {
        var q: queue<0..3, 2>;
        automaton A {
            initial loc L;
            L -> L when q.pop() == 1;
        }
    }
}

fn main() {}
