pta::pta! {
    model M {
        fn f0() -> int { 0 }
        fn f1() -> int { f0() }
        fn f2() -> int { f1() }
        fn f3() -> int { f2() }
        fn f4() -> int { f3() }
        fn f5() -> int { f4() }
        fn f6() -> int { f5() }
        fn f7() -> int { f6() }
        fn f8() -> int { f7() }
        fn f9() -> int { f8() }
        fn f10() -> int { f9() }
        fn f11() -> int { f10() }
        fn f12() -> int { f11() }
        fn f13() -> int { f12() }
        fn f14() -> int { f13() }
        fn f15() -> int { f14() }
        fn f16() -> int { f15() }
        fn f17() -> int { f16() }
    }
}

fn main() {}
