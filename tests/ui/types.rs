use pta::prelude::*;

pta! {
    model General {
        clock x, y;
        param p;
        automaton A { initial loc L; loc M; L -> M when x == p && y > 1; }
    }

    model Other {
        clock x;
        param q;
        automaton B { initial loc L while x <= q; }
    }
}

fn main() {
    let model = General::new();
    let _ = model.decide_reachable(general::A::M);
    let _ = model.decide_min_param(general::A::M, general::Param::p);
    let _ = model.reach(other::B::L);
    let _ = model.reach(general::A::M & other::B::L);
    let _ = model.min_param(general::A::M, other::Param::q);
}
