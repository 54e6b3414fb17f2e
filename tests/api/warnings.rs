//! Answers that are empty, or safe, for a silly reason say so.

use pta::prelude::*;

use crate::Outcome;
use crate::runs::Watchdog;
use crate::runs::watchdog::{Dog, Param};

#[test]
fn an_empty_domain_is_explained() -> Outcome {
    let reach = || Watchdog::new().reach(Dog::Done);
    assert!(reach().run()?.warnings().is_empty());
    let fixed = reach().fix(Param::work, 300).run()?;
    assert_eq!(fixed.to_string(), "reachable when:\nfalse");
    let answers = [
        fixed,
        reach().assume("work > 100").run()?,
        reach().deadline(-1).run()?,
        Watchdog::new().reach(Dog::Done & Dog::Busy).run()?,
    ];
    insta::assert_snapshot!(answers.map(|answer| answer.warnings().join("; ")).join("\n"));
    Ok(())
}

#[test]
fn safe_warns_of_a_time_lock_under_a_safe_valuation() -> Outcome {
    let safe = || Watchdog::new().safe(Dog::Bitten);
    let answer = safe().fix(Param::work, 100).run()?;
    let [warning] = answer.warnings() else { panic!("{:?}", answer.warnings()) };
    assert!(warning.contains("time cannot pass with work = 100"), "{warning}");
    assert!(safe().timelock_check(false).run()?.warnings().is_empty());
    assert!(safe().assume("work <= 5").run()?.warnings().is_empty());
    Ok(())
}

#[test]
fn an_error_of_a_run_comes_with_the_run() {
    pta! {
        model Buffer {
            clock x;
            param gap in 0..=10;
            var len in 0..=2 = 0;
            automaton Source {
                initial loc Sending;
                loc Closed;
                Sending -> Sending when x >= gap && x >= 1 do { len += 1; x = 0; }
                Sending -> Closed when len == 2 && x > gap + 1;
            }
        }
    }
    insta::assert_snapshot!(Buffer::new().deadlock_free().run().unwrap_err());
}
