pta::include_imi!("missing.imi");

fn main() {
    let _ = Missing::new().min_param(missing::a::l, missing::Param::p);
}
