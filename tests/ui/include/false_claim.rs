pta::include_imi!(#[allow(imi_warnings)] model Claimed<OneClock> = "suspect.imi");

fn main() {
    let _ = Claimed::new().reach(claimed::a::l);
}
