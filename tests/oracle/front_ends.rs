//! One model, written three ways.

use pta::prelude::*;

pta! {
    model Shop {
        const SETUP = 2.5;
        clock work, wait;
        param length in 1..=6;
        param patience;
        var jobs in 0..=2 = 0;
        action pause, resume;
        assume length + patience <= 20;

        automaton Machine {
            initial loc Busy while work <= length;
            loc Paused stop work;

            Busy -> Busy when work == length && jobs < 2 do { work = 0; jobs += 1; }
            Busy -> Paused on pause;
            Paused -> Busy on resume;
        }

        automaton Fitter {
            initial loc Away while wait <= 3;
            loc Fitting;
            urgent loc Leaving;
            loc Gone;

            Away -> Fitting on pause do { wait = 0; }
            Fitting -> Leaving when wait >= SETUP + jobs && wait < patience;
            Leaving -> Gone on resume;
        }

        goal Done = jobs == 2 && Fitter::Gone;
    }
}

fn built() -> Model {
    let mut model = Model::builder("Shop");
    model.constant("SETUP", 2.5).clock("work").clock("wait").var("jobs", 0..=2, 0);
    model.param_in("length", 1..=6).param("patience").assume("length + patience <= 20");
    model.action("pause").action("resume").automaton("Machine", |a| {
        a.loc("Busy").initial().invariant("work <= length");
        a.loc("Paused").stop("work");
        a.edge("Busy", "Busy").when("work == length && jobs < 2").update("work = 0; jobs += 1");
        a.edge("Busy", "Paused").on("pause");
        a.edge("Paused", "Busy").on("resume");
    });
    model.automaton("Fitter", |a| {
        a.loc("Away").initial().invariant("wait <= 3");
        a.loc("Fitting");
        a.loc("Leaving").urgent();
        a.loc("Gone");
        a.edge("Away", "Fitting").on("pause").update("wait = 0");
        a.edge("Fitting", "Leaving").when("wait >= SETUP + jobs").when("wait < patience");
        a.edge("Leaving", "Gone").on("resume");
    });
    model.build().unwrap()
}

const IMI: &str = "
var work, x : clock; length, patience : parameter; jobs : int; SETUP = 2.5 : constant;

automaton Machine
actions: pause, resume;
loc Busy: invariant work <= length
    when work = length & jobs < 2 do { work := 0, jobs := jobs + 1 } goto Busy;
    when True sync pause goto Paused;
loc Paused: invariant True stop { work }
    when True sync resume goto Busy;
end

automaton Fitter
actions: pause, resume;
loc Away: invariant x <= 3
    when True sync pause do { x := 0 } goto Fitting;
loc Fitting: invariant True
    when x >= SETUP + jobs & x < patience goto Leaving;
urgent loc Leaving: invariant True
    when True sync resume goto Gone;
loc Gone: invariant True
end

init := {
    discrete = loc[Machine] := Busy, loc[Fitter] := Away, jobs := 0;
    continuous = work = 0 & x = 0 & 1 <= length & length <= 6 & patience >= 0
        & length + patience <= 20;
}
end";

#[test]
fn the_macro_the_builder_and_the_reader_agree() {
    let done = "jobs == 2 && Fitter::Gone";
    let feasible = "1 <= length && length <= 6 && patience > 5/2 && length + patience <= 20";
    for model in [Shop::new().to_dynamic(), built(), Model::from_imi(IMI, None).unwrap()] {
        assert_eq!(*model.reach(done).run().unwrap().constraint(), feasible.parse().unwrap());
        let fastest = model.min_time(done).run().unwrap();
        assert_eq!(fastest.optimum().unwrap().to_string(), "9/2");
        assert_eq!(*fastest.constraint(), format!("length == 1 && {feasible}").parse().unwrap());
    }
}
