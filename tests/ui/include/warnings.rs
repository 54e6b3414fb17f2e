#![deny(warnings)]

pta::include_imi!("suspect.imi");
// Only the lint's own name, or a group, allows it.
pta::include_imi!(#[allow(unused_var)] model Other = "suspect.imi");
pta::include_imi!(#[allow(imi_warnings)] model Named = "suspect.imi");
pta::include_imi!(#[allow(unused)] model Grouped = "suspect.imi");

fn main() {}
