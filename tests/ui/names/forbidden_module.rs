pta::pta! {
    model Super {}
}

fn main() {
    let _ = Super::new();
}
