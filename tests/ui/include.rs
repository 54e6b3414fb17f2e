#![deny(warnings)]

pta::include_imi!("missing.imi");
pta::include_imi!("faulty.imi");
pta::include_imi!(model Claimed<OneClock> = "suspect.imi");
pta::include_imi!(#[allow(imi_warnings)] "suspect.imi");
pta::include_imi!(model Unquoted = suspect.imi);
pta::include_imi!("suspect.imi", dialect = 4);

fn main() {
    let _ = (Missing::new(), Faulty::new(), Claimed::new().reach(claimed::a::l));
}
