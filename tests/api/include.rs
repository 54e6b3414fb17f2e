//! `include_imi!`

use pta::prelude::*;

use crate::examples::trains as written;
use crate::{Outcome, assert_set};

include_imi!("models/least.imi");
include_imi! {
    /// Its paths start from the manifest.
    pub(crate) model Rail = "examples/imi/trains.imi", "examples/imi/arrive.imiprop"
}

#[test]
fn a_file_gives_a_typed_model() -> Outcome {
    let least = Least::new().decide_min_param(least::a::l3, least::Param::p1)?;
    assert_eq!(least.sample().unwrap().p1.to_string(), "2");

    let expected = written::Trains::new().min_time(written::trains::Goal::BothArrived).run()?;
    assert_eq!(Rail::new().min_time(rail::Goal::Property).run()?, expected);
    assert_eq!(Rail::new().min_time(rail::alice::at_D & rail::bob::at_A).run()?, expected);
    Ok(())
}

#[test]
fn names_that_rust_reserves_are_raw_or_gain_an_underscore() -> Outcome {
    include_imi!(model Awkward<LU, OneClock> = "models/awkward.imi", dialect = 3);

    let answer = Awkward::new().reach(awkward::Param_::r#match & !awkward::Param_::self_).run()?;
    assert_set(answer.constraint(), "1 <= type && type <= 5 && crate == 2");
    assert_eq!(answer.sample().unwrap().crate_.to_string(), "2");
    assert_eq!(Awkward::LOWER, [awkward::Param::r#type, awkward::Param::crate_]);
    Ok(())
}
