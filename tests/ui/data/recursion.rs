pta::pta! {
    model M {
        fn even(n: int) -> bool { n == 0 || odd(n - 1) }
        fn odd(n: int) -> bool { n != 0 && even(n - 1) }
    }
}

fn main() {}
