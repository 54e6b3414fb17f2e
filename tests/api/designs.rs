//! Messages, templates, data and values from Rust: what each means, and how it fails.

use std::time::Duration;

use insta::assert_snapshot;
use pta::prelude::*;
use pta_core::solve::{Technique, Techniques};

use crate::{Outcome, assert_set};

fn reaches<M>(model: &Model<M>, target: &str) -> bool {
    !model.reach(Target::text(target)).run().unwrap().constraint().is_empty()
}

pta! {
    /// Writes its digit behind those of the others.
    template Listener(call, digit, ready) {
        initial loc Deaf;
        loc Heard;
        Deaf -> Heard on call? when ready do { trail = 10 * trail + digit; }
    }

    model Radio {
        var trail: int = 0;
        var awake: bool = false;
        broadcast call;
        automaton First = Listener(call, 1, true);
        automaton Asleep = Listener(call, 2, awake);
        automaton Caller { initial loc Quiet; loc Done; Quiet -> Done on call! do { trail = 9; awake = true; } }
        automaton Last = Listener(call, 3, true);
    }

    model Telephone {
        var trail: int = 0;
        channel call;
        automaton First = Listener(call, 1, true);
        automaton Caller { initial loc Quiet; loc Done; Quiet -> Done on call! do { trail = 9; } }
        automaton Last = Listener(call, 3, true);
    }
}

#[test]
fn a_broadcast_takes_all_who_can_receive_and_the_sender_updates_first() {
    assert!(reaches(&Radio::new(), "Caller::Done && trail == 913"));
    assert!(!reaches(&Radio::new(), "Caller::Done && trail != 913 || Asleep::Heard"));
}

#[test]
fn a_channel_takes_one_receiver() {
    assert!(reaches(&Telephone::new(), "trail == 91") && reaches(&Telephone::new(), "trail == 93"));
    assert!(!reaches(&Telephone::new(), "Caller::Done && First::Heard == Last::Heard"));
}

#[test]
fn a_back_off_on_clocks_that_a_variable_picks_is_lower_upper() -> Outcome {
    pta! {
        model BackOff<LU> {
            clock x[2];
            param timeout in 2..=5;
            var tries in 0..=4 = 1;
            automaton A {
                initial loc Trying;
                Trying -> Trying when tries < 4 && x[tries % 2] >= timeout * tries
                    do { tries += 1; x[tries % 2] = 0; }
            }
            goal GivenUp = tries == 4;
        }
    }
    assert_eq!(BackOff::LOWER, [back_off::Param::timeout]);
    let soonest = BackOff::new().decide_min_time(back_off::Goal::GivenUp)?;
    assert_eq!(soonest.optimum().unwrap().to_string(), "12");
    Ok(())
}

#[test]
fn symmetry_finds_the_instances_of_a_template() -> Outcome {
    pta! {
        model Mutex {
            param write, wait;
            var lock in 0..=6 = 0;
            template Fischer(me) {
                clock x;
                initial loc Idle;
                loc Writing while x <= write;
                loc Waiting, Critical;
                Idle -> Writing when lock == 0 do { x = 0; }
                Writing -> Waiting do { lock = me; x = 0; }
                Waiting -> Critical when x > wait && lock == me;
                Waiting -> Idle when lock != me;
                Critical -> Idle do { lock = 0; }
            }
            automaton P[i in 0..6] = Fischer(i + 1);
            goal Clash = any(i in 0..6, j in i + 1..6: P[i]::Critical && P[j]::Critical);
        }
    }
    let safe = Mutex::new().safe(mutex::Goal::Clash).assume("write <= wait");
    let without = safe.clone().techniques(Techniques::default().with(Technique::Symmetry, false));
    let (with, without) = (safe.run()?, without.run()?);
    assert_set(with.constraint(), "0 <= write && write <= wait");
    assert_eq!(with, without);
    assert!(10 * with.stats().states < without.stats().states);
    Ok(())
}

#[test]
fn values_from_rust_are_exact_and_may_break_the_model() -> Outcome {
    const SHARE: num_rational::Ratio<i32> = num_rational::Ratio::new_raw(1, 3);
    pta! {
        model Exact {
            unit s;
            clock x;
            automaton A {
                initial loc Early;
                loc Late;
                Early -> Late when x >= { Duration::from_millis(1500) } + { SHARE } + { 2_u8 } + 1min;
            }
        }

        model Broken {
            clock x;
            param p in 10..={ 2 + 3 };
            automaton A { initial loc L while x <= p; }
        }
    }
    let soonest = Exact::new().min_time(exact::A::Late).run()?;
    assert_eq!(soonest.optimum().unwrap().to_string(), "383/6");
    let error = Broken::new().reach(broken::A::L).run().unwrap_err();
    assert!(matches!(error, pta::Error::Model(_)));
    assert!(error.to_string().contains("the range of `p` is empty"), "{error}");
    Ok(())
}

#[test]
fn data_out_of_bounds_is_an_error_with_its_run() {
    let error = |updates: &str| {
        let mut model = Model::builder("M");
        model.unit("ms").clock("x").int_var("n", 0).var("a[0]", 0..2, 0).var("a[1]", 0..2, 0);
        model.enumeration("Tone", ["Low", "High"]).queue("tones", "Tone", 1);
        model.function("fn twice(k: int) -> int { 2 * k }").automaton("A", |a| {
            a.loc("L").initial();
            a.edge("L", "L").when("x == 1s").update(updates).update("x = 0");
        });
        model.build().unwrap().reach("n == 7").max_states(20).run().unwrap_err().to_string()
    };
    let updates = [
        "tones.push(Tone::High)",
        "tones.pop()",
        "a[twice(n)] = 1; n += 1",
        "for i in 0..2000 { for j in 0..2000 { n = 0; } }",
    ];
    assert_snapshot!(updates.map(error).join("\n\n"));
}
