pta::pta! {
    model M {
        fn f(i: int) -> int { if i > 0 { 1 } }
    }
}

fn main() {}
