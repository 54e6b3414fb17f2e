pta::pta! {
    model M {
        const E = "three";
    }
}

fn main() {}
