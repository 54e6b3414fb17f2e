pta::pta! {
    model M {
        action go, go;
    }
}

fn main() {}
