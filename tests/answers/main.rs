//! Witnesses, arrival time and pictures, through the public API.

mod arrival;
mod models;
mod pictures;
#[allow(dead_code, reason = "only its model is used")]
#[path = "../../examples/trains.rs"]
mod trains_example;
mod witness;
