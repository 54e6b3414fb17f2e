pta::pta! {
    /// The model `Features`.
    #[allow(blocked_action, unreachable_location)]
    pub model Features {
        const STEP = 2.5;
        const THIRD = 1 / 3;
        const LAPS: int = 7 / 3;
        clock x, y;
        clock drift in 1..=1;
        clock self_ in 0..=1;
        param p;
        param q in 1..9;
        param type in -3..;
        var n: int = 0;
        var r: rational = 1 / 2;
        var true_: bool = false;
        action go, never;
        assume p > 0;
        assume p <= q;

        automaton Param_ {
            actions go, never;
            initial loc Self_ while x <= STEP + r rate drift = -1 / 2;
            urgent loc match;
            accepting loc done_ stop y;

            Self_ -> Self_ on go when x >= p && n < LAPS do { x = r; n = n + 1; r = r + THIRD; }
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
