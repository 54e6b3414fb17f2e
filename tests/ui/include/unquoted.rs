pta::include_imi!(model Unquoted = suspect.imi);

fn main() {
    let _ = Unquoted::new().reach(unquoted::a::l);
}
