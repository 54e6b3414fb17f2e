pta::pta! {
    model lowercase {}
}

fn main() {
    let _ = lowercase::new();
}
