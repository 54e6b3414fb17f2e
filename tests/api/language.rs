//! What the constructs of the language mean. Nothing is imported from `pta` here.

use crate::examples::fischer::{Fischer, fischer};
use crate::{Outcome, assert_set};

#[test]
fn rates_free_starts_and_unbounded_variables() -> Outcome {
    pta::pta! {
        model Tank {
            clock level in 0.., stop;
            param initial in -3.., offset in ..;
            var n: int = 7;
            var r: rational = 1/2;
            assume level == initial + 1 && offset == -initial;

            automaton Pump {
                initial loc Filling while level <= 10 rate level = 2;
                loc Draining stop stop rate level = -1;
                accepting loc Empty;

                Filling -> Draining when level == 10 do { n = n / 2 % 2; n -= 2; r = r / 2; }
                Draining -> Empty when level == 0 && n == -1 && stop >= 16 * r;
            }

            goal Done = accepting;
        }
    }
    // Filling takes (9 - initial) / 2, which must be 4 or more. Draining takes 10.
    let model = Tank::new();
    let domain = "offset + initial == 0";
    let reach = model.reach(tank::Goal::Done).run()?;
    assert_set(reach.constraint(), &format!("{domain} && -1 <= initial && initial <= 1"));
    assert_eq!(model.min_time(tank::Pump::Empty).run()?.optimum().unwrap().to_string(), "14");
    Ok(())
}

#[test]
fn updates_run_in_order_and_an_alphabet_blocks() -> Outcome {
    pta::pta! {
        model Steps {
            clock x;
            param p;
            var n in 0..100 = 1;
            action both, blocked;

            automaton First {
                initial loc A;
                loc B, C, D;
                A -> B on both do { n += 1; x = 2 * p + n; n *= 3; }
                B -> C when x != 4 && (x < 3 || x > 8) && n == 7;
                A -> D on blocked;
            }

            #[allow(blocked_action)]
            automaton Second {
                actions both, blocked;
                initial urgent loc A;
                A -> A on both do { n += 1; }
            }
        }
    }
    let model = Steps::new();
    let reach = model.reach(steps::First::C).run()?;
    assert_set(reach.constraint(), "0 <= p && p < 1/2 || p > 3");
    assert_set(model.reach(steps::First::D).run()?.constraint(), "false");
    Ok(())
}

macro_rules! ring {
    ($visibility:vis $name:ident, $size:expr, $range:expr) => {
        pta::pta! {
            $visibility model $name {
                const N = 2 * $size;
                clock x;
                param hop[N] in $range, spare[1..=2][1] in 1..=1;
                action pass[N];

                automaton Node[i in 0..N] {
                    initial loc Idle;
                    loc Holding;
                    if i == 0 { Idle -> Holding when x == 0 && x < spare[1][0] + spare[2][0]; }
                    else { Idle -> Holding on pass[i] do { x = 0; } }
                    if i < N - 1 { Holding -> Idle on pass[(i + 1) % N] when x >= hop[i]; }
                    else { Holding -> Holding on pass[0] when x >= hop[i]; }
                }

                goal Holds[i in 0..N] = Node[i]::Holding;
            }
        }
    };
}
ring!(pub(crate) Ring, 1 + 1, 2..=3);

#[test]
fn families_have_indexed_names_in_rust() -> Outcome {
    use ring::{Goal, Node, Param};

    let answer = Ring::new().min_time(Goal::Holds(3)).fix(Param::hop(1), 3).run()?;
    assert_eq!(answer.optimum().unwrap().to_string(), "7");
    let point = answer.sample().unwrap();
    assert_eq!(point.hop.each_ref().map(ToString::to_string), ["2", "3", "2", "2"]);
    assert_eq!(point.spare[1][0].to_string(), "1");
    assert!(answer.constraint().contains(point));
    assert!(!answer.constraint().contains(ring::Valuation::default()));
    assert_eq!(Ring::UPPER, [Param::spare(1, 0), Param::spare(2, 0)]);
    assert_eq!(Node::Holding(2).to_string(), "Node[2]::Holding");
    assert_eq!(Param::spare(2, 0).as_ref(), "spare[2][0]");

    let error = Ring::new().reach(Node::Holding(4)).run().unwrap_err();
    assert!(error.to_string().contains("out of range"), "{error}");
    assert!(Ring::new().min_param(Goal::Holds(0), Param::hop(4)).run().is_err());
    Ok(())
}

#[test]
fn a_fragment_with_a_method_call_stays_one_operand() -> Outcome {
    macro_rules! doubled {
        ($log:ident, $amount:expr) => {
            pta::pta! {
                model Doubled {
                    clock x;
                    var $log: queue<0..2, 2>;
                    automaton A { initial loc S; loc T; S -> T when x >= 2 * $amount; }
                }
            }
        };
    }
    doubled!(log, log.len() + 3);
    assert_eq!(*Doubled::new().min_time(doubled::A::T).run()?.optimum().unwrap(), 6);
    Ok(())
}

#[test]
fn a_quantifier_is_its_members_written_out() -> Outcome {
    use fischer::Process::Critical;

    let pairs = [(1, 2), (1, 3), (2, 3)].map(|(i, j)| Critical(i) & Critical(j));
    let written = Fischer::new().reach(pta::Target::any(pairs)).run()?;
    assert_eq!(Fischer::new().reach(fischer::Goal::Clash).run()?, written);
    assert_set(written.constraint(), "0 <= wait && wait < write");
    Ok(())
}

#[test]
fn keywords_of_rust_are_names() -> Outcome {
    pta::pta! {
        model Match {
            clock r#fn;
            param r#type, gen;
            automaton r#impl { initial loc loop; loc r#move; r#loop -> move when fn == type + gen; }
            goal r#true = impl::move;
        }
    }
    let answer = Match::new().min_time(r#match::Goal::r#true & r#match::r#impl::r#move).run()?;
    assert_set(answer.constraint(), "type == 0 && gen == 0");
    assert_eq!(answer.sample().unwrap().r#type.to_string(), "0");
    Ok(())
}
