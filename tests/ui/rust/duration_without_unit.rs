const PERIOD: std::time::Duration = std::time::Duration::from_millis(5);

pta::pta! {
    model M {
        const T = { PERIOD };
        clock x;
        automaton A {
            initial loc L while x <= T;
        }
    }
}

fn main() {}
