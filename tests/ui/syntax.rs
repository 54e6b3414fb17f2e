// One message for each slip, and none from the code that uses the model.
pta::pta! {
    model Slips<LV> {
        clock x
        param p;
        clok y;
        var n = 0;
        var b: boolean;
        const C 3;
        param q in 5;
        action go leave;
        #[inline]
        const D = 2x;
        const E = "three";

        automaton A {
            initial loc Start
            loc Middle where x <= 3;
            urgent End;
            loc Last;
            Start => Middle;
            Start -> Middle when x = 3;
            Start -> Middle when x > 1 & y > 1;
            Start -> Middle when 1 < x < 3;
            Start -> Middle when x >;
            Start -> Middle if x > C;
            Start -> Middle when f(x) > 0;
            Middle -> End do { x := 0; n = 1 b = true }
            End -> Last on go do x = 0;
            for i in 0..2 { loc Inner; }
            for i 0..2 { Start -> Last; }
        }

        goal Done A::Last;
    }

    model Bodiless;
}

pta::pta! { automaton A {} }

fn main() {
    let model = Slips::new();
    let _ = model.min_param(slips::A::Middle | slips::Goal::Done, slips::Param::q);
    let _ = model.decide_reachable(slips::A::Start);
}
