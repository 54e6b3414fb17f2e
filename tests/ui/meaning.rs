pta::pta! {
    model Faults {
        const ZERO = 2 - 2;
        const BROKEN = 1 / ZERO;
        clock x, y;
        param p;
        param empty in 5..=3;
        param open in 2..2;
        var n in 0..=3 = 4;
        var half in 0..=3 = 1.5;
        var endless in 0..;
        var moving in 0..=p;
        var flag: bool = false;
        assume p < 1 || p > 2;

        automaton A {
            initial loc L while x <= 1 || y <= 1;
            loc M while x != 1 stop p;
            loc N stop x rate x = 2;
            L -> M when x * p < 3;
            L -> M when 1 / x < BROKEN;
            L -> M when x % 2 == 0;
            L -> M when flag + 1 > 0;
            L -> M when n;
            L -> M when x + 1;
            M -> N do { p = 1; ZERO = 1; flag = 1; n = true; n = x; }
        }

        goal Late = x * x > 3;
    }

    model Impossible {
        const N = 1;
        assume N > 1;
    }
}

fn main() {
    let _ = Faults::new().min_param(faults::Goal::Late, faults::Param::empty);
}
