pta::pta! {
    /// The model `M10`.
    pub model M10 {
        clock x;
        param p;
        param q in 2..=8;
        param r in 1..;
        var n: int = 0;
        action tick;

        automaton a0 {
            initial loc l0 while x <= p;
            loc l1 while x < 2;
            loc l2 while x < 7;

            l0 -> l1 on tick when x > r;
            l0 -> l2 when x >= p do { x = 0; }
            l1 -> l2 when x >= r && n < 3 do { n += 1; }
            l1 -> l1 when x >= 1 && x < 6 && n < 3 do { n += 1; }
            l2 -> l1 when x >= q + 3;
        }

        /// The property asks for `reach`.
        goal Property = a0::l2;
    }
}

pta::pta! {
    /// The model `M12`.
    #[allow(false_guard)]
    pub model M12 {
        clock x, y, z;
        param p;
        param q in 1..;
        var n: int = 0;
        action go;
        assume p > 0;

        automaton a0 {
            initial loc l0 while z <= 3;
            loc l1 while z <= q;
            loc l2;
            loc l3;

            l0 -> l1 when z <= q do { y = 0; z = 0; }
            l0 -> l2 when x > p && z < p;
            l0 -> l1 when z >= p && z > q do { z = 0; }
            l1 -> l2 when y >= p do { x = 0; }
            l2 -> l3 when x >= q && y >= q;
        }

        automaton a1 {
            initial loc l0;
            loc l1 while z < 3;
            urgent loc l2 while y <= 8;

            l0 -> l1 on go when x >= 3 do { y = 0; z = 0; }
            l0 -> l2 when z >= q do { z = 0; }
            l0 -> l2 when z >= q do { y = 0; }
            l1 -> l2 when y == p do { y = 0; }
            l1 -> l0 when z == 4 && x < p;
            l1 -> l2 when z >= 0;
            l2 -> l2 when x >= q && x == q && n >= 1 do { x = 0; z = 0; }
        }

        /// The property asks for `reach`.
        goal Property = a0::l3;
    }
}

pta::pta! {
    /// The model `M13`.
    #[allow(false_guard)]
    pub model M13 {
        clock x, y;
        param p;
        param q in 1..;
        var n: int = 0;
        action go, tick;

        automaton a0 {
            initial loc l0 while x <= p;
            loc l1 while x <= p;
            loc l2 while x <= 5;
            loc l3 while y < q;
            loc l4 while x <= q;

            l0 -> l1 when y >= p && n >= 1;
            l0 -> l2 when x < q;
            l0 -> l4 when y > p && y > q do { x = 0; }
            l1 -> l2 on tick when x >= q && n < 3 do { n += 1; }
            l1 -> l2 when y <= 4;
            l1 -> l1 on go when x == 3 && x < p;
            l2 -> l3 on tick when x == q do { x = 0; y = 0; }
            l2 -> l4 on go when x < q do { x = 0; }
            l2 -> l2 on go when x > 4;
            l3 -> l4 when x >= 9;
            l3 -> l3 when y >= p do { x = 0; y = 0; }
            l4 -> l4 on tick when x > q && x >= p;
        }

        /// The property asks for `reach`.
        goal Property = a0::l4;
    }
}

pta::pta! {
    /// The model `M14`.
    #[allow(false_guard)]
    pub model M14 {
        clock x;
        param p in 1..;
        param q in 2..=8;
        var n: int = 0;
        action tick, go;

        automaton a0 {
            initial loc l0 while x <= q;
            loc l1 while x <= 2 * p;
            loc l2 while x <= 9 stop x;
            loc l3 while x <= 8;

            l0 -> l1 when x < 2 * q && n >= 0;
            l0 -> l3 when x >= 9 && x <= p;
            l1 -> l2 when x == 6 && x <= q;
            l1 -> l3 when x > 1;
            l1 -> l3 on tick when x >= 9;
            l2 -> l3 on tick when x > 0 && n >= 2;
            l2 -> l2 when x < p && x < q + 0.5;
            l2 -> l0 when x <= 2 * q && n < 3 do { x = 0; n += 1; }
        }

        automaton a1 {
            initial loc l0 while x < p;
            loc l1;
            loc l2 while x <= 6;
            loc l3 while x <= q + 0.5;

            l0 -> l1 when x == 9 do { x = 0; }
            l0 -> l0 when x <= 1 && x >= 2.25 && n < 3 do { n += 1; }
            l0 -> l1 when x > 7 && n >= 0 do { x = 0; }
            l1 -> l2 on go when x > 1;
            l1 -> l2 when x < 8 && x > 1 do { x = 0; }
            l1 -> l3 on go when x < 2 * q;
            l2 -> l3 when x <= 2 && n < 3 do { n += 1; }
            l2 -> l1 when x > 7 && x > 2;
            l2 -> l2 on go when x >= 0 && x <= q;
            l3 -> l2 when x > 0.25 && x < p do { x = 0; }
        }

        /// The property asks for `reach`.
        goal Property = a1::l3;
    }
}

pta::pta! {
    /// The model `M15`.
    pub model M15 {
        clock x, y;
        param p in 2..=8;
        var n: int = 0;

        automaton a0 {
            initial loc l0 stop x;
            loc l1;
            loc l2;

            l0 -> l1 when y >= p + 3;
            l0 -> l2 when y >= 7.25;
            l1 -> l2 when x >= 0.25 && n == 0 do { y = 0; }
        }

        /// The property asks for `reach`.
        goal Property = a0::l2;
    }
}

pta::pta! {
    /// The model `M16`.
    pub model M16 {
        clock x, y;
        param p, r;
        var n: int = 0;
        action tick, go;

        automaton a0 {
            initial loc l0;
            loc l1;
            loc l2 while x <= p;

            l0 -> l1 when y > 9 do { x = 0; }
            l1 -> l2 on tick when y > 4 && n != 1;
            l2 -> l0 when y > p do { x = 0; }
        }

        automaton a1 {
            initial loc l0;
            loc l1 while x <= 4;
            loc l2;

            l0 -> l1 on tick when x < r && y >= 2 && n < 3 do { n += 1; }
            l0 -> l2 on go when x > p;
            l1 -> l2 when x == p && n != 1 && n < 3 do { y = 0; n += 1; }
        }

        /// The property asks for `reach`.
        goal Property = a1::l2;
    }
}

pta::pta! {
    /// The model `M18`.
    #[allow(false_guard)]
    pub model M18 {
        clock x, y;
        param p in 2..=8;
        var n: int = 0;
        action go, tick;

        automaton a0 {
            initial loc l0;
            loc l1;
            loc l2 while y <= p;
            loc l3;
            loc l4 while y - x <= 2 * p stop y;

            l0 -> l1 on tick when y >= 1;
            l0 -> l4 on go when y >= p + 3 && y <= p do { x = 0; y = 0; }
            l1 -> l2 on go when y == p do { x = 0; }
            l2 -> l3 when x >= 1 && y >= p do { y = 0; }
            l2 -> l3 when x == 6.25 && y - x <= p;
            l2 -> l1 when x >= 4 do { x = 0; }
            l3 -> l4 when x <= 2 * p && y >= 2 && n < 3 do { n += 1; }
            l4 -> l4 on go when x >= 7 && x >= p;
        }

        automaton a1 {
            initial loc l0 while y <= 9.25;
            loc l1 stop y;
            loc l2 while x < p;
            loc l3;
            loc l4 while x < p;

            l0 -> l1 when y - x <= p + 4 do { x = 0; y = 0; }
            l0 -> l0 when y == p + 0.5 && x >= 8 do { x = 0; }
            l0 -> l4 when y >= p;
            l1 -> l2 on tick when y <= 5.25 && y - x <= 2;
            l1 -> l0 when x > 2 * p && n == 0 do { x = 0; }
            l2 -> l3 on tick when y > p + 4 && x > p do { y = 0; }
            l2 -> l3 when y > 7 && y >= 3 do { y = 0; }
            l2 -> l3 when x < p do { x = 0; }
            l3 -> l4 when x >= 9 do { x = 0; }
            l3 -> l4 when y >= p + 2 && y > p do { y = 0; }
            l3 -> l3 when x >= p;
        }

        /// The property asks for `reach`.
        goal Property = a1::l4;
    }
}

pta::pta! {
    /// The model `M23`.
    pub model M23 {
        clock x, y;
        param p in 2..=8;
        var n: int = 0;
        action go, tick;

        automaton a0 {
            initial loc l0 while x - y <= 9;
            loc l1;
            loc l2;

            l0 -> l1 when y == 5 do { x = 0; }
            l0 -> l2 on go when y == 5 do { x = 0; }
            l1 -> l2 when x >= p do { y = 0; }
            l1 -> l1 when y >= p && y >= p && n < 3 do { y = 0; n += 1; }
            l1 -> l2 when x >= p && n < 3 do { n += 1; }
        }

        automaton a1 {
            initial loc l0 stop x;
            loc l1;
            loc l2 while y <= 6;

            l0 -> l1 when x > p;
            l0 -> l2 when x <= 8.25 && x < 4.25 do { x = 0; }
            l0 -> l0 on go when x == 3;
            l1 -> l2 on tick when y <= 6 do { x = 0; }
            l2 -> l1 when y > 2 * p && y > 4 && n < 3 do { n += 1; }
        }

        /// The property asks for `reach`.
        goal Property = a1::l2;
    }
}

pta::pta! {
    /// The model `Features`.
    #[allow(blocked_action, unreachable_location)]
    pub model Features {
        const STEP = 2.5;
        const THIRD = 1/3;
        const LAPS: int = 7/3;
        clock x, y;
        clock drift in 1..=1;
        clock self_ in 0..=1;
        param p;
        param q in 1..9;
        param type in -3..;
        var n: int = 0;
        var r: rational = 1/2;
        var true_: bool = false;
        action go, never;
        assume p > 0;
        assume p <= q;

        automaton Param_ {
            actions go, never;
            initial loc Self_ while x <= STEP + r rate drift = -1 / 2;
            urgent loc match;
            accepting loc done_ stop y;

            Self_ -> Self_ on go when x >= p && n < LAPS do { x = r; n += 1; r += THIRD; }
            Self_ -> match when n / 2 == 1 && (true_ || r > 5) && y == 2 * q;
            match -> done_ when drift <= type && self_ >= 6;
        }

        automaton helper {
            initial loc idle;
            loc unreached;

            idle -> idle on go do { true_ = !true_ || n > 1; }
        }

        /// The property asks for `reach`.
        goal Property = Param_::done_ && n >= 1 && n <= 2;
    }
}

pta::pta! {
    /// The model `Rich`.
    pub model Rich {
        const N: int = 2;
        const cost[2][2]: int = [[1, 2], [3, 4]];
        clock c___0, c___1 in ..;
        param p;
        var turn: int = 0;
        var done_by[2]: bool = [false, false];
        var share: rational = 1/2;
        fn price(i: int) -> rational {
            let mut sum: int = 0;
            for _round in -(int_div(2, 1) - 1)..=-0 { let mut k: int = -_round; sum += pow(cost[i][k], 2); }
            rational_of_int(sum) / 2 + _pow(share, -1)
        }
        fn advance() -> int {
            turn = mod(turn + 1, N);
            turn
        }
        fn int_div(a: int, b: int) -> int {
            a / b
        }
        fn mod(a: int, b: int) -> int {
            a % b
        }
        fn rational_of_int(a: int) -> rational {
            a
        }
        fn pow(a: int, n: int) -> int {
            let mut all = 1;
            for _k in 0..n { all = all * a; }
            if n < 0 { all / (n - n) } else { all }
        }
        fn _pow(a: rational, n: int) -> rational {
            let mut all: rational = 1;
            for _k in 0..n { all = all * a; }
            for _k in n..0 { all = all / a; }
            all
        }
        assume c___0 == 0 && c___1 == 0;

        automaton w___0 {
            initial loc busy while c___0 <= 2 * p;
            loc idle;

            busy -> idle when turn == 0 && c___0 >= price(0) do { let mut share: int = int_div(7, 2); let mut _1 = share; let mut _2 = advance(); if _2 + _1 > 3 { done_by[0] = true; } else { done_by[turn + 1] = true; } for i in 0..=turn { c___0 = 0; } }
        }

        automaton w___1 {
            initial loc busy while c___1 <= 2 * p;
            loc idle;

            busy -> idle when turn == 1 && c___1 >= price(1) do { let mut share: int = int_div(7, 2); let mut _3 = share; let mut _4 = advance(); if _4 + _3 > 3 { done_by[1] = true; } else { done_by[turn + 1] = true; } for i in 0..=turn { c___1 = 0; } }
        }

        /// The property asks for `reach`.
        goal Property = done_by[0] && done_by[1];
    }
}
