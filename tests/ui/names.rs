pta::pta! {
    model Unknown {
        const EARLY = LATE + 1;
        const LATE = 2;
        clock timer;
        param delay;
        action start;

        automaton Train {
            actions;
            initial loc Far;
            loc Near while timr <= delay;
            Far -> Naer on strat when speed > 1;
            Near -> Far on start when Far || start;
        }

        goal Close = Trian::Near && Train::Nearr;
    }

    model Twice {
        clock x;
        param x, p, p;
        action go, go;
        automaton A { initial loc L; loc L; }
        automaton A { initial loc L; }
        goal G = true;
        goal G = false;
    }

    model Clashes {
        param self;
        automaton Param { initial loc L; }
        automaton Goal { initial loc L; }
        automaton Valuation { initial loc L; }
        automaton A { initial loc Self; }
    }

    model lowercase {}

    model Super {}

    model Starts {
        automaton Nowhere { loc L; }
        automaton Both { initial loc L; initial loc M; }
    }
}

fn main() {
    let _ = Unknown::new().safe(unknown::Goal::Close);
    let _ = Twice::new().max_param(twice::A::L & twice::Goal::G, twice::Param::p);
    let _ = Starts::new().decide_reach(starts::Both::M);
    let _ = (Clashes::new(), lowercase::new(), Super::new());
}
