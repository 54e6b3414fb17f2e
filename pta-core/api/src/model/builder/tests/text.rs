//! The text of guards and updates, read and written.

use fastrand::Rng;

use crate::draft::DiagnosticKind;
use crate::model::builder::{Builder, check_builder};
use crate::network::{AutomatonId, EdgeId, Id, Network};
use crate::number::Number;
use crate::simulation::Concrete;
use crate::syntax::{MAX_FRAGMENT_NESTING, Printer, parse_term, parse_updates_at};

fn edge_of(network: &Network) -> String {
    Printer(network).edge(AutomatonId::new(0), EdgeId::new(0))
}

#[test]
fn edges_print_as_the_language_writes_them() {
    let mut model = Builder::sample();
    model.clock("é[-1]").bool_var("r#true", true);
    let guard = "r#true && p + 1_000 >= é[ -01 ] - y && .5 * q < p && A::S";
    let network = model.hop("true", guard, "x = 2*p - n; n += 1; k *= -(n - 3);").network();
    let expected = "S -> T when r#true && A::S && y - é[-1] >= -p - 1000 && p > 1/2*q \
                    do { x = 2*p - n; n += 1; k = k * (3 - n); }";
    assert_eq!(edge_of(&network), expected);
}

#[test]
fn a_condition_that_starts_with_a_minus_reads_back() {
    let edge = |updates: &str| edge_of(&Builder::sample().hop("true", "true", updates).network());
    let printed = edge("if (-n > 0) { n = 1; }");
    assert_eq!(printed, "S -> T do { if (-n > 0) { n = 1; } }");
    assert_eq!(edge(&printed["S -> T do {".len()..printed.len() - 1]), printed);
}

#[test]
fn syntax_errors_name_the_place_and_the_cure() {
    for (text, place, help) in [
        ("x = 1", "=", Some("write `==` to compare")),
        ("a & b", "&", Some("write `&&` to join conditions")),
        ("x < 2p", "2p", Some("for a multiple of a name, write `2 * x`")),
        ("x < 2 p", "p", Some("a product needs its `*`, as in `2*p`")),
        ("1 < x < 2", "<", Some("join two of them with `&&`")),
        ("(x < 1", "", None),
        ("x < 1.2.3", "1.2.3", None),
        ("x ≤ 1", "≤", Some("write `<=`")),
    ] {
        let error = parse_term(text).unwrap_err();
        let marked = &text[error.site.start as usize..error.site.end as usize];
        assert_eq!((marked, error.help.as_deref()), (place, help), "{text}");
    }
}

#[test]
fn nesting_is_limited() {
    let nested = |depth| format!("{}x{}", "(".repeat(depth), ")".repeat(depth));
    assert!(parse_term(&nested(MAX_FRAGMENT_NESTING)).is_ok());
    for text in [nested(MAX_FRAGMENT_NESTING + 1), "-!".repeat(100_000)] {
        assert_eq!(parse_term(&text).unwrap_err().kind, DiagnosticKind::Limit);
    }
}

#[test]
fn token_soup_never_panics() {
    let tokens =
        "x p n r b A S N :: ( ) [ ] - ! + * / % < == != && || 0 1 .5 r# = += ; é \u{0} true";
    let tokens: Vec<_> = tokens.split(' ').chain([" "; 6]).collect();
    let mut rng = Rng::with_seed(1);
    let mut accepted = 0;
    for _ in 0..20_000 {
        let text: String = (0..rng.usize(0..7)).map(|_| *rng.choice(&tokens).unwrap()).collect();
        accepted += usize::from(parse_term(&text).is_ok() || parse_updates_at(&text, 0).is_ok());
        assert!(
            check_builder(Builder::sample().goal("G", &text).hop(&text, &text, &text)).is_err()
        );
    }
    assert!(accepted > 1_000);
}

fn number(rng: &mut Rng, depth: usize) -> String {
    if depth == 0 || rng.u8(0..4) == 0 {
        let leaves =
            ["n", "k", "n", "k", "r", "x", "p", "2", "3", "N", "THIRD", "0.5", "(0.5 * 4)"];
        return rng.choice(leaves).unwrap().into();
    }
    let (operator, sign) =
        (char::from(*rng.choice(b"++--**//%").unwrap()), rng.choice(["", "", "-"]).unwrap());
    format!("{sign}({} {operator} {})", number(rng, depth - 1), number(rng, depth - 1))
}

fn condition(rng: &mut Rng, depth: usize) -> String {
    match rng.u8(0..if depth == 0 { 3 } else { 6 }) {
        0 => rng.choice(["b", "A::S", "true", "b == (n < k)"]).unwrap().into(),
        1 | 2 => format!(
            "{} {} {}",
            number(rng, 2),
            rng.choice(["<", "<=", "==", "!=", ">"]).unwrap(),
            number(rng, 2)
        ),
        3 => format!("!({})", condition(rng, depth - 1)),
        _ => format!(
            "({} {} {})",
            condition(rng, depth - 1),
            rng.choice(["&&", "||"]).unwrap(),
            condition(rng, depth - 1)
        ),
    }
}

#[test]
fn printed_text_reads_back_with_the_same_meaning() {
    let mut rng = Rng::with_seed(2);
    let mut compared = 0;
    for _ in 0..5_000 {
        let guard = condition(&mut rng, 2);
        let update = format!("{} = {}", rng.choice(["k", "r", "x"]).unwrap(), number(&mut rng, 2));
        let Ok((first, _)) = check_builder(Builder::sample().hop("true", &guard, &update)) else {
            continue;
        };
        let printer = Printer(&first);
        let edge = &first.automata.first().unwrap().edges.first().unwrap();
        let second = Builder::sample()
            .hop("true", &printer.guard(&edge.guard), &printer.updates(&edge.updates)[0])
            .network();
        for _ in 0..8 {
            let mut state =
                Concrete::start(&first, first.params.map(|_| rng.i64(0..4).into()), &[]).unwrap();
            state.clocks = first.clocks.map(|_| Number::new(rng.i64(0..8).into(), 2.into()));
            state
                .discrete
                .values
                .iter_mut()
                .zip([9, 9, 9, 2])
                .for_each(|(value, end)| *value = rng.i64(0..end).into());
            let [a, b] = [&first, &second].map(|network| {
                let mut next = state.clone();
                next.take(network, &[(AutomatonId::new(0), EdgeId::new(0))]).ok().map(|()| next)
            });
            compared += usize::from(a.is_some());
            assert_eq!(a, b, "{guard}; {update}\n{}", edge_of(&first));
        }
    }
    assert!(compared > 5_000);
}
