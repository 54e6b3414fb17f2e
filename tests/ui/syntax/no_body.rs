pta::pta! { model M; }

fn main() {}
