use super::Simulator;
use crate::error::Error;
use crate::model::Model;
use crate::number::Rational;
use crate::report::Valuation;

fn handshake() -> Model {
    let mut model = Model::builder("Handshake");
    model
        .clock("x")
        .clock_in("y", 0..=9)
        .clock_in("z", ..)
        .param_in("p", 1..=5)
        .assume("z == y + p");
    model.var("n", 0..=1, 0).bool_var("saw", false).action("go");
    model.automaton("A", |a| {
        a.loc("Wait").initial().invariant("x <= p").stop("y").rate("z", -2);
        a.loc("Done").urgent();
        a.edge("Wait", "Done").on("go").when("x >= 1").update("n += 1; x = x + p");
        a.edge("Done", "Done").update("n += 1");
    });
    model.automaton("B", |a| {
        a.loc("Wait").initial();
        a.loc("Early").invariant("x < 4");
        a.loc("Late");
        a.edge("Wait", "Early").on("go");
        a.edge("Wait", "Late").on("go").update("saw = A::Wait && n == 1");
    });
    model.build().unwrap()
}

fn enabled(run: &Simulator) -> Vec<String> {
    run.enabled().unwrap().iter().map(ToString::to_string).collect()
}

#[test]
fn a_run_follows_rates_invariants_and_the_order_of_updates() {
    let mut run = handshake().simulate([("p", 2), ("y", 3)]).unwrap();
    assert_eq!(
        run.to_string(),
        "time 0: A::Wait, B::Wait, x = 0, y = 3, z = 5, n = 0, saw = false"
    );
    assert!(enabled(&run).is_empty());
    run.delay(Rational::new(3.into(), 2.into())).unwrap();
    let late = "A: Wait -> Done, B: Wait -> Late on go";
    assert_eq!(enabled(&run), ["A: Wait -> Done, B: Wait -> Early on go", late]);
    run.delay(Rational::new(1.into(), 2.into())).unwrap();
    assert_eq!(enabled(&run), [late]);
    run.take(&run.enabled().unwrap()[0]).unwrap();
    assert_eq!(run.to_string(), "time 2: A::Done, B::Late, x = 4, y = 3, z = 1, n = 1, saw = true");
    assert!(run.is_in("B::Late && saw").unwrap());
    assert_eq!(
        (run.location("A"), run.var("saw"), run.clock("w")),
        (Some("Done"), run.clock("z"), None)
    );
}

#[test]
fn a_refusal_gives_its_reason_and_changes_nothing() {
    let model = handshake();
    let start = |valuation: Valuation| model.simulate(valuation).unwrap_err().to_string();
    assert_eq!(start(Valuation::new()), "the valuation gives no value to the parameter `p`");
    assert_eq!(
        start([("p", 6)].into()),
        "the model cannot start with these values: they break `p <= 5`"
    );
    assert_eq!(start([("q", 1)].into()), "the model has no parameter `q`; did you mean `p`?");

    let mut run = model.simulate([("p", 2)]).unwrap();
    let mut early = run.clone();
    let refusal = run.delay(3).unwrap_err().to_string();
    assert_eq!(refusal, "cannot wait for 3: that would break the invariant `x <= p` of `A::Wait`");
    assert!(run.delay(-1).is_err());
    assert_eq!(run.to_string(), early.to_string());

    run.delay(1).unwrap();
    let go = run.enabled().unwrap().remove(0);
    assert!(
        early
            .take(&go)
            .unwrap_err()
            .to_string()
            .contains("the guard of the edge `Wait -> Done on go when x >= 1")
    );
    run.take(&go).unwrap();
    assert!(run.take(&go).unwrap_err().to_string().ends_with("but the run is in `A::Done`"));
    assert_eq!(run.delay(1).unwrap_err().to_string(), "cannot wait for 1: `A::Done` is urgent");

    let overflow = run.take(&run.enabled().unwrap()[0]).unwrap_err();
    assert!(
        matches!(overflow, Error::Run(text) if text.starts_with("`n` would be 2, outside its range"))
    );
    let mut other = Model::builder("Other").build().unwrap().simulate(Valuation::new()).unwrap();
    assert!(other.take(&go).unwrap_err().to_string().ends_with("belongs to another model"));
}
