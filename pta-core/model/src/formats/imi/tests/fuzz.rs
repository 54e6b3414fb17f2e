//! Mutated files: each is refused with a message, or read and written back.

use fastrand::Rng;

use super::{NEW, OLD, RICH, read_target};
use crate::formats::imi::{Options, read_str, to_imi};
use crate::formats::pta::to_rust;

const PROPERTIES: [&str; 5] = [
    "property := #synth EFpmin(loc[a] = l1 & not(b) or n in [0..2], p); projectresult(q);",
    "#synth A (forall i in [0, 2]: n > i) W_(2 p + 1, q] accepting",
    "#witness E b U_[0, inf) (pow(n, 2) = 4)",
    "#synth pattern(always sequence (go, go))",
    "#synth IM(p = 1/2, q = 3 & D = 2.5)",
];

const PIECES: &str = "( ) (* *) /* */ -- { } [ ] , ; : := = <> <= & | => ' \" #include . .. / * - + 0 \
    1.5 99999999999999999999 é \u{A0} \0 \r \n not True loc end var init in is x p n b r i a l0 % :: ! \
    <- if then else done for while forall list stack() [] 0b1 stack_pop(s) s a w c me total(a) array(0) void";

fn mutated(text: &str, random: &mut Rng) -> String {
    let pieces: Vec<_> = PIECES.split(' ').collect();
    let mut words: Vec<_> = text.split_inclusive(|mark: char| !mark.is_alphanumeric()).collect();
    for _ in 0..random.usize(1..=3) {
        let (at, other) = (random.usize(..words.len()), random.usize(..words.len()));
        match random.u8(..12) {
            0..=2 => words.insert(at, pieces[random.usize(..pieces.len())]),
            3..=4 => drop(words.splice(at..=at, [pieces[random.usize(..pieces.len())], " "])),
            5..=6 => words[at] = "",
            7 => words.swap(at, other),
            8..=10 => words.insert(at, words[other]),
            _ => words.truncate(at + 1),
        }
    }
    words.concat()
}

/// `PTA_FUZZ_ROUNDS` asks for a longer run.
#[test]
fn no_mutation_breaks_the_reader() {
    let rounds = std::env::var("PTA_FUZZ_ROUNDS").map_or(20_000, |rounds| rounds.parse().unwrap());
    let mut random = Rng::with_seed(4);
    let network = super::read(NEW).network;
    let mut accepted = 0;
    for round in 0..rounds {
        let (model, property) = match round % 6 {
            0 => (mutated(OLD, &mut random), None),
            1 => (mutated(NEW, &mut random), None),
            2 => (
                NEW.to_owned(),
                Some(mutated(PROPERTIES[round / 6 % PROPERTIES.len()], &mut random)),
            ),
            3 | 4 => (mutated(RICH, &mut random), None),
            _ => {
                let target = mutated("a::l1 && !(n % 2 == 1 || loc[a] <> l0)", &mut random);
                if let Err(error) = read_target(&network, "target", &target) {
                    assert!(error.to_string().contains("--> target:"), "{target}");
                }
                continue;
            }
        };
        let loaded = match read_str(&model, property.as_deref(), Options::default()) {
            Ok(loaded) => loaded,
            Err(error) => {
                assert!(error.to_string().contains("--> <"), "{model}\n{error}");
                continue;
            }
        };
        accepted += 1;
        let as_rust = to_rust(&loaded.network, Some(&loaded.origin), &loaded.property, true);
        assert!(
            as_rust.as_ref().err().is_none_or(|error| error.to_string().contains("cannot say")),
            "{model}\n{as_rust:?}"
        );
        if let Ok(written) = to_imi(&loaded.network, &loaded.property) {
            let again = read_str(written.model(), written.property(), Options::default());
            again.unwrap_or_else(|error| panic!("{model}\n{}\n{error}", written.model()));
        }
    }
    assert!(accepted > rounds / 50, "{accepted}");
}
