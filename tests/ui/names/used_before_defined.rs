pta::pta! {
    model M {
        const EARLY = LATE + 1;
        const LATE = 2;
    }
}

fn main() {}
