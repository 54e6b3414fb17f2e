//! Loops that are hard to find, or to show.

use pta::Rational;
use serde_json::Value;

use crate::pta;

/// The steps of the loop, each with the one before it.
fn looping(arguments: &str) -> Vec<[Value; 2]> {
    let options = "--query cycle --witness --format json --max-states 20000";
    let json = pta(&format!("synth faults/{arguments} {options}")).exiting(0).json();
    let witness = &json["witness"];
    assert_eq!(witness["ending"], "loop");
    let states: Vec<_> =
        [&witness["start"]].into_iter().chain(witness["steps"].as_array().unwrap()).collect();
    let pairs = states.windows(2).map(|pair| [pair[0].clone(), pair[1].clone()]);
    pairs.skip(witness["loop_start"].as_u64().unwrap() as usize).collect()
}

fn number(json: &Value) -> Rational {
    json.as_str().unwrap().parse().unwrap()
}

/// The greatest value of a clock before a step.
fn highest(clock: &str, [before, step]: &[Value; 2]) -> Rational {
    number(&before["clocks"][clock]) + number(&step["delay"])
}

fn whole(value: i32) -> Rational {
    Rational::from_integer(value.into())
}

#[test]
fn a_loop_meets_a_target_that_it_could_pass_by() {
    let steps = looping("loop-misses-target.imi --target 'x > 2'");
    assert!(steps.iter().any(|step| highest("x", step) > whole(2)), "{steps:?}");
}

#[test]
fn a_loop_meets_a_target_that_holds_all_along() {
    let steps = looping("loop-misses-target.imi --target 'loc[a] = l0'");
    assert_eq!(steps[0][1]["locations"]["a"], "l0");
}

#[test]
fn a_loop_is_found_though_no_zone_comes_again() {
    let steps = looping("loop-never-found.imi");
    assert!(matches!(&steps[..], [[_, step]] if step["delay"] == "1"), "{steps:?}");
}

#[test]
fn a_long_loop_meets_two_targets_on_clocks() {
    let targets = "--target 'loc[a2] = l2 & x > p' --target 'loc[a1] = l3 & z <= p'";
    let steps = looping(&format!("loop-given-up.imi {targets} --fix p=4"));
    let is_in = |step: &[Value; 2], automaton: &str, location: &str| {
        step[0]["locations"][automaton] == location
    };
    assert!(steps.iter().any(|step| is_in(step, "a2", "l2") && highest("x", step) > whole(4)));
    assert!(
        steps
            .iter()
            .any(|step| is_in(step, "a1", "l3") && number(&step[0]["clocks"]["z"]) <= whole(4))
    );
}
