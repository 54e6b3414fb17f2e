//! What each example prints.

#![allow(dead_code, reason = "the examples' `main` functions")]

#[path = "../../examples/can_bus.rs"]
mod can_bus;
#[path = "../../examples/delayed_trains.rs"]
mod delayed_trains;
#[path = "../../examples/election.rs"]
mod election;
#[path = "../../examples/energy.rs"]
mod energy;
#[path = "../../examples/ferries.rs"]
mod ferries;
#[path = "../../examples/fischer.rs"]
pub mod fischer;
#[path = "../../examples/job_shop.rs"]
mod job_shop;
#[path = "../../examples/least_parameter.rs"]
pub mod least_parameter;
#[path = "../../examples/level_crossing.rs"]
mod level_crossing;
#[path = "../../examples/philosophers.rs"]
mod philosophers;
#[path = "../../examples/preemption.rs"]
mod preemption;
#[path = "../../examples/retransmission.rs"]
mod retransmission;
#[path = "../../examples/sliding_window.rs"]
mod sliding_window;
#[path = "../../examples/trains.rs"]
pub mod trains;

use insta::assert_snapshot;

/// The paper's figures, and for Alice alone two more delays than it names.
#[test]
fn trains() {
    assert_snapshot!(trains::report().unwrap());
}

#[test]
fn least_parameter() {
    assert_snapshot!(least_parameter::report().unwrap());
}

/// The wait is strict, so it may equal the time to write.
#[test]
fn fischer() {
    assert_snapshot!(fischer::report().unwrap());
}

/// The gate is down at the latest `reaction + travel` after the sensor.
#[test]
fn level_crossing() {
    assert_snapshot!(level_crossing::report().unwrap());
}

#[test]
fn job_shop() {
    assert_snapshot!(job_shop::report().unwrap());
}

/// Response-time analysis gives the same: task 1 fits by time 4 or 6, and task 2 by time 12.
/// With the costs 1, 2 and 3, task 2 is held up by three jobs of task 0 and two of task 1.
#[test]
fn preemption() {
    assert_snapshot!(preemption::report().unwrap());
}

/// Either way to the ferry at 60 has a change of 5. The longest change is from 55 to 95.
#[test]
fn ferries() {
    assert_snapshot!(ferries::report(ferries::TIMETABLE).unwrap());
}

/// Whoever can hold a fork past giving up may then be unable either to eat or to wait.
#[test]
fn philosophers() {
    assert_snapshot!(philosophers::report().unwrap());
}

/// Two copies are lost, and the third and its acknowledgement are as slow as can be.
#[test]
fn retransmission() {
    assert_snapshot!(retransmission::report().unwrap());
}

/// Bob must catch the earliest circle, so `D1 > 15`, and the latest one must bring Alice to the
/// shuttle at 385.
#[test]
fn delayed_trains() {
    assert_snapshot!(delayed_trains::report().unwrap());
}

/// One ignition and six units of firing at 2 each. By 7, the longer firing must be boosted, at 3
/// each.
#[test]
fn energy() {
    assert_snapshot!(energy::report().unwrap());
}

/// A claim takes up to 20 to be heard, and two beats are up to 70 apart.
#[test]
fn election() {
    assert_snapshot!(election::report().unwrap());
}

/// If the first frame is lost, the sender waits out its timeout, and all three then take 2 each.
#[test]
fn sliding_window() {
    assert_snapshot!(sliding_window::report().unwrap());
}

/// The first controller may wait for one other frame, and must send its own within the same period.
#[test]
fn can_bus() {
    assert_snapshot!(can_bus::report().unwrap());
}
