#![deny(warnings)]

pta::pta! {
    model Suspect {
        clock idle;
        param spare;
        var forgotten: bool;
        action silent, blocked;
        #[allow(unused_clock)]
        clock excused;

        automaton A {
            actions blocked;
            initial loc L;
            loc Island;
            #[allow(unreachable_location)]
            loc Excused;
        }
    }

    model Contradictory {
        clock x;
        param p in 0..=2;
        automaton A { initial loc L while x <= p; L -> L when x > 2; }
    }

    model Stillborn {
        clock x;
        automaton A { initial loc L while x >= 1; }
    }

    #[allow(unused_clock, unused_param)]
    model Allowed {
        clock idle;
        param spare;
    }

    #[allow(unused_clok)]
    model Misspelt {
        #[allow(everything)]
        clock idle;
    }
}

fn main() {
    Allowed::new().reach(pta::Target::all::<allowed::Goal>([]));
}
