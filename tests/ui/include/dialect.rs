pta::include_imi!("suspect.imi", dialect = 4);

fn main() {
    let _ = Suspect::new().reach(suspect::a::l);
}
