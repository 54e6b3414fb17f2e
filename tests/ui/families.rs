pta::pta! {
    model Families {
        const N = 3;
        const COST[N] = [1, 2];
        const LIST = [1, 2];
        clock x[N], plain;
        param x2[N], x2;
        param none[0];
        var turn in 0..N;
        var negative[-1..2]: bool;
        var endless[i in 0..]: bool;
        var fractional[2.5]: bool;
        var misspelt[M]: bool;

        automaton Process[i in 0..N] {
            initial loc Idle while x[i + 1] <= 1;
            loc Step[2];
            Idle -> Step[2] when x > 0;
            Idle -> Step[0] when plain[0] > 0;
            Idle -> Step[1] do { x[turn] = 0; }
            for i in 0..N { Idle -> Idle; }
            if turn == 0 { Idle -> Idle; }
            Idle -> Idel;
        }

        goal Fourth = Process[N]::Idle;
        goal Whole = Process::Idle;
    }

    model Limits {
        var many[100_000]: bool;
        var wide[1][1][1][1][1][1][1][1][1]: bool;
        goal Deep = !!!!!!!!!!!!!!!!!!!!!!!!!!!!!!!!!!!!!!!!!!!!!!!!!!!!!!!!!!!!!!!!!!!!!!true;
        goal Loops = any(a in 0..1, b in 0..1, c in 0..1, d in 0..1, e in 0..1, f in 0..1,
                         g in 0..1, h in 0..1, i in 0..1: true);
        goal Long = any(i in 0..1_000_000_000: true);
    }

    model Dimensions {
        clock x[1001];
    }

    model Cases {
        clock x[13];
        automaton A { initial loc L; L -> L when all(i in 0..13: x[i] != 1); }
    }
}

fn main() {
    let answer = Families::new().reach(families::Process::Step(0, 1)).run().unwrap();
    let _ = &answer.sample().unwrap().none[2];
}
