#![deny(warnings)]

pta::include_imi!("suspect.imi");

fn main() {}
