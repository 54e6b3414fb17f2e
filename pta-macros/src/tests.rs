//! The stages together, on proc-macro2. The messages and their spans are tested in `tests/ui`.

use proc_macro2::TokenStream;
use pta_model::formats::pta::compile;
use pta_model::network::Network;
use quote::quote;

use crate::tokens::Tokens;
use crate::{models, report::report};

/// Uses every construct of the language but values from Rust. Its tokens are spaced, for the
/// fuzzer.
const EVERYTHING: &str = r#"
    # [ doc = "text" ] # [ allow ( unused , clippy :: all ) ] pub ( crate ) model All < > {
        const N = 3 , HALF : rational = 1 / 2 ; const T [ N ] [ 2 ] = [ [ 1 , 2.5 ] , 3 , N ] ;
        const BIG = 123456789012345678901234567890 / 7 , ON = true ;
        clock x [ N ] ; clock free in 0 .. ; param p , r#q in - 1 ..= 60 , w [ 1 .. N ] in .. ;
        var n in 0 .. N = 1 ; var b [ i in 0 .. N ] : bool = i == 0 ; var k : int ; var r : rational = HALF ;
        action go [ N ] , halt ; assume p + q <= 20 && free < p ;
        automaton P [ i in 0 .. N ] {
            actions go [ i ] , halt ;
            initial urgent loc A ; accepting loc B [ j in 0 .. 2 ] while x [ i ] <= T [ i ] [ j ] + p
                stop for m in 0 .. N if m != i { x [ m ] } rate free = - 2 ;
            A -> B [ 0 ] on go [ i ] when x [ ( i + 1 ) % N ] != q || ! b [ i ] && n < 2
                do { x [ i ] = 2 * p + n ; n += 1 ; for j in 0 .. N { b [ j ] = false ; } }
            if i == 0 { B [ 0 ] -> B [ 1 ] do { k -= k / 2 ; r = r * HALF } } else { B [ 0 ] -> A on halt ; }
        }
        unit ms ; enum Role { Low , High } var role : Role = Role :: Low ; var log : queue < 0 .. N , 2 > ;
        broadcast beat ; channel ack ; param t in 1 ..= 1s = 50ms ;
        fn next ( i : int ) -> int { let mut j = i + 1 ; if j == N { j = 0 ; } j }
        template Node ( me ) { clock c ; initial loc U ; loc V ;
            U | V -> U on beat ? do { c = 0 ; } U -> V on ack ! when c > t do { log . push ( next ( me ) ) ; } }
        automaton Nodes [ i in 0 .. 2 ] = Node ( i ) ;
        automaton Hub { initial loc U ; U -> U on beat ! ; U -> U on ack ? when role == Role :: Low do { log . pop ( ) ; } }
        goal G [ i in 0 .. N ] = P [ i ] :: B [ 1 ] || accepting ;
        goal H = any ( i in 0 .. N , j in i + 1 .. N : G [ i ] && G [ j ] ) && sum ( i in 0 .. N : i * n ) > 1 ;
    }"#;

fn tokens(source: &str) -> TokenStream {
    source.parse().expect("balanced brackets")
}

fn expansion(source: TokenStream) -> String {
    models::models(quote!(pta #source)).to_string()
}

fn network(source: &str) -> Network {
    let (_, tokens) = Tokens::after_crate(tokens(&format!("pta {source}")));
    let (model, mut faults) = tokens.parse(|parser| parser.models()).remove(0);
    let checked = compile(&model.expect("a model"), &mut faults).checked;
    checked.unwrap_or_else(|| panic!("{}", report(faults, &tokens))).0
}

#[track_caller]
fn assert_same(short: &str, long: &str) {
    let [short, long] = [short, long].map(|body| network(&format!("model M {{ {body} }}")));
    assert_eq!(short, long);
}

#[track_caller]
fn assert_refused(body: &str, message: &str) {
    let expansion = expansion(tokens(&format!("model M {{ {body} }}")));
    assert!(expansion.contains(message), "{message} is missing");
    assert_eq!(expansion.matches("compile_error").count(), 1);
}

#[test]
fn a_packed_network_unpacks_to_itself() {
    let network = network(EVERYTHING);
    let bytes = network.pack();
    assert_eq!(Network::unpack(&bytes), Some(network));
    assert_eq!(Network::unpack(&bytes[..bytes.len() - 1]), None);
}

#[test]
fn loops_and_quantifiers_are_written_out() {
    let declarations = "const N = 3; clock x[N]; var n in 0..9;";
    assert_same(
        &format!(
            "{declarations} automaton A {{ initial loc L[N];
                for i in 0..N if i != 1 {{
                    L[i] -> L[(i + 1) % N] when all(j in 0..i: x[j] > j) && n < sum(j in 1..=N: j)
                        do {{ for j in i..N {{ x[j] = 0; }} n -= 1; }}
                }}
                if N > 3 {{ L[3] -> L[3]; }} else {{ L[N / 2] -> L[0] when any(j in 0..0: true); }}
            }}"
        ),
        &format!(
            "{declarations} automaton A {{ initial loc L[N];
                L[0] -> L[1] when n < 6 do {{ x[0] = 0; x[1] = 0; x[2] = 0; n = n - 1; }}
                L[2] -> L[0] when x[0] > 0 && x[1] > 1 && n < 6 do {{ x[2] = 0; n = n - 1; }}
                L[1] -> L[0] when false;
            }}"
        ),
    );
}

#[test]
fn a_range_or_a_type_is_for_all_names_since_the_last() {
    assert_same(
        "param a, b in 1..=2, c in 3.., d; var u, v: bool = true, w in 0..2;",
        "param a in 1..=2; param b in 1..=2; param c in 3..; param d;
         var u: bool = true; var v: bool = true; var w in 0..=1 = 0;",
    );
}

#[test]
fn operators_need_no_spaces_and_numbers_are_exact() {
    assert_same(
        "clock x;var n in-3..=3=-1;automaton A{initial loc L;L->L when x-1_000<-n&&!(x>=0.1)do{n=-n}}",
        "clock x; var n in -3 ..= 3 = -1;
         automaton A { initial loc L; L -> L when x - 1000 < -n && x < 1 / 10 do { n = -n; } }",
    );
}

#[test]
fn keywords_are_names_elsewhere() {
    let words = "stop rate loc initial urgent accepting actions on when do while for if else in \
                 clock param var const action goal assume automaton model all any sum int \
                 unit enum queue broadcast channel fn template let mut";
    for word in words.split(' ') {
        let template = "model M { clock W; action W; automaton W { actions W;
            initial loc W while W <= 1 stop W; W -> W on W when W > 0 && W::W do { W = 0; W += 1; }
        } }";
        let plain = network(&template.replace('W', word));
        assert_eq!(plain, network(&template.replace('W', &format!("r#{word}"))));
        assert_eq!(*plain.clocks, [word]);
    }
}

#[test]
fn limits_are_refused_by_name() {
    let deep = |open: &str, close: &str| {
        format!("goal G = {}true{};", open.repeat(1_000), close.repeat(1_000))
    };
    assert_refused(&deep("(", ")"), "nest at most 64 deep");
    assert_refused(&deep("!", ""), "nest at most 64 deep");
    assert_refused("var v[1_000_000_000_000]: bool;", "at most 10000 members");
    assert_refused("var v[101][100]: bool;", "at most 10000 members");
    assert_refused("var v[1][1][1][1][1][1][1][1][1]: bool;", "at most 8 indices");
    assert_refused("goal G = any(i in 0..1_000_000_000_000: true);", "limit of 1000000 parts");
    assert_refused("goal G = any(i in 0..9999, j in 0..9999: true);", "limit of 1000000 parts");
}

#[test]
fn a_long_chain_is_not_deep() {
    let chain = vec!["n"; 5_000].join(" + ");
    assert_eq!(network(&format!("model M {{ var n: int; goal G = {chain} > 0; }}")).goals.len(), 1);
}

#[test]
fn mutated_input_compiles_or_gets_a_located_error() {
    let seed: Vec<&str> = EVERYTHING.split_whitespace().collect();
    let odd = ["self", "_", "Param", "0", "'a'", "1e9", "LU", "OneClock", "( )", "{ }", "$", "M"];
    let is_bracket = |word: &str| "()[]{}".contains(word);
    let plain: Vec<_> = seed.iter().copied().filter(|word| !is_bracket(word)).chain(odd).collect();
    let mut random = fastrand::Rng::with_seed(7);
    let (mut accepted, mut refused) = (0, 0);
    for _ in 0..1_500 {
        let mut words = seed.clone();
        for _ in 0..random.usize(1..4) {
            let (at, other) = (random.usize(..words.len()), random.usize(..words.len()));
            match random.u8(..5) {
                0 => words.insert(at, plain[random.usize(..plain.len())]),
                1 => words[at] = plain[random.usize(..plain.len())],
                2 => words.swap(at, other),
                3 => drop(words.remove(at)),
                _ => drop(words.drain(at..words.len().min(at + other % 12))),
            }
        }
        let source = words.join(" ");
        let Ok(input) = source.parse() else { continue };
        let expansion = expansion(input);
        assert!(!expansion.contains("could not be located"), "{source}");
        *if expansion.contains("compile_error") { &mut refused } else { &mut accepted } += 1;
    }
    assert!(accepted > 0 && refused > 300, "{accepted} accepted, {refused} refused");
}

#[test]
fn a_local_never_takes_the_place_of_another_name() {
    let template = |update: &str, argument: &str| {
        format!(
            "const N = 1; var n, out: int; template T(v) {{ initial loc L; L -> L do {{ {update} }} }} \
             automaton A = T({argument});"
        )
    };
    assert_refused(&template("let n = 5; out = v;", "n"), "a local hides");
    assert_refused(&template("let mut n = 5; v = 1;", "n"), "a local hides");
    assert_refused(&template("let N = 5; out = v;", "N + 1"), "a local hides");
    assert_refused(&template("let N = n; out = sum(i in 0..N: i);", "1"), "must be a constant");
    assert_refused("template T(a, a) { initial loc L; } automaton A = T(1, 2);", "declared twice");
}
