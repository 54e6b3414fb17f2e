pta::pta! {
    model M<OneClock> {
        clock x;
        var n: int = 0;
        automaton A {
            initial loc L stop x;
            L -> L when x > n;
        }
    }
}

fn main() {}
