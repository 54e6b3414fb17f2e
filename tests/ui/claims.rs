pta::pta! {
    model Clashing<LU> {
        clock x;
        param p;
        automaton A {
            initial loc L while x <= p;
            loc M;
            L -> M when x >= p;
        }
    }

    model Equal<LU> {
        clock x;
        param p;
        automaton A { initial loc L; L -> L when x == p; }
    }

    model TwoClocks<OneClock> {
        clock x, y;
        automaton A { initial loc L; L -> L when x > 1 && y > 1; }
    }

    model Stopwatch<OneClock> {
        clock x;
        var n: int = 0;
        automaton A { initial loc L stop x; L -> L when x > n; }
    }
}

fn main() {
    let _ = Clashing::new().decide_min_time(clashing::A::M);
    let _ = TwoClocks::new().decide_reach(two_clocks::A::L);
}
