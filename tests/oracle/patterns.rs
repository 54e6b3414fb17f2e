//! Each pattern against its definition, on models that have just one timed word.

use fastrand::Rng;
use pta::{Model, Pattern};

/// Actions by their letters, each with its time.
type Word = [(char, i64)];

#[derive(Clone, Copy, PartialEq)]
enum Judged {
    First,
    Every,
    Alternating,
}

fn model(word: &Word, rng: &mut Rng) -> Model {
    let mut model = Model::builder("Word");
    let kind = rng.u8(0..3);
    for letter in ["a", "b", "c"] {
        match kind {
            0 => model.action(letter),
            1 => model.channel(letter),
            _ => model.broadcast(letter),
        };
    }
    model.clock("t").param("d").automaton("Speaker", |speaker| {
        speaker.loc("L0").initial();
        speaker.loc("Never");
        // A watched action must be on some edge.
        let spare =
            ['a', 'b', 'c'].map(|letter| ("Never".to_owned(), "Never".to_owned(), letter, 0));
        let spoken = word
            .iter()
            .enumerate()
            .map(|(at, letter)| (format!("L{at}"), format!("L{}", at + 1), letter.0, letter.1));
        for (from, to, letter, time) in spoken.chain(spare) {
            if to != "Never" {
                speaker.loc(&to);
            }
            let mut edge = speaker.edge(from, to);
            if kind == 0 { edge.on(letter.to_string()) } else { edge.send(letter.to_string()) }
                .when(format!("t == {time}"));
        }
    });
    // Time cannot pass an action that is still to come.
    model.automaton("Hearer", |hearer| {
        for at in 0..=word.len() {
            let mut location = hearer.loc(format!("H{at}"));
            if at == 0 {
                location.initial();
            }
            word.get(at)
                .iter()
                .for_each(|(_, time)| _ = location.invariant(format!("t <= {time}")));
            for letter in ["a", "b", "c"] {
                let mut edge =
                    hearer.edge(format!("H{at}"), format!("H{}", word.len().min(at + 1)));
                if kind == 0 {
                    edge.on(letter)
                } else {
                    edge.receive(letter)
                };
            }
        }
    });
    model.build().unwrap()
}

fn takes_turns(word: &Word) -> bool {
    word.iter().zip(['a', 'b'].iter().cycle()).all(|(event, due)| event.0 == *due)
}

/// The word in rounds, each up to a `b`.
fn rounds(word: &Word) -> impl Iterator<Item = &Word> {
    word.split_inclusive(|event| event.0 == 'b')
}

fn precedence(word: &Word, bound: Option<i64>, judged: Judged) -> bool {
    let is_caused = |round: &Word| match round {
        [.., ('a', cause), ('b', effect)] => bound.is_none_or(|bound| effect - cause <= bound),
        _ => round != [('b', round[0].1)],
    };
    rounds(word).take(if judged == Judged::First { 1 } else { usize::MAX }).all(is_caused)
        && (judged != Judged::Alternating || takes_turns(word))
}

fn response(word: &Word, bound: i64, judged: Judged) -> bool {
    let is_served = |round: &Word| matches!(round, [(_, request), .., ('b', reply)] if reply - request <= bound);
    let requests = rounds(word).filter(|round| round[0].0 == 'a');
    requests.take(if judged == Judged::First { 1 } else { usize::MAX }).all(is_served)
        && (judged != Judged::Alternating || takes_turns(word))
}

#[test]
fn patterns_mean_what_they_say() {
    let mut rng = Rng::with_seed(14);
    let mut verdicts = [0; 2];
    for _ in 0..150 {
        let mut time = 0;
        let length = rng.usize(0..7);
        let mut spoken = |at: usize| {
            time += rng.i64(0..3);
            (
                if rng.u8(0..4) == 0 {
                    rng.choice(['a', 'b', 'c']).unwrap()
                } else {
                    ['a', 'b'][at % 2]
                },
                time,
            )
        };
        let whole: Vec<_> = (0..length).map(&mut spoken).collect();
        let model = model(&whole, &mut rng);
        let d = rng.i64(0..3);
        let word: Vec<_> = whole.iter().copied().filter(|event| event.0 != 'c').collect();
        let follows = |count| {
            word.iter().take(count).zip("aba".chars().cycle()).all(|(event, due)| event.0 == due)
        };
        let mut cases = vec![
            (Pattern::deadline("b", "d"), word.iter().any(|event| event.0 == 'b' && event.1 <= d)),
            (Pattern::sequence(["a", "b", "a"]), follows(usize::MAX)),
            (Pattern::sequence(["a", "b", "a"]).first_only(), follows(3)),
        ];
        for judged in [Judged::First, Judged::Every, Judged::Alternating] {
            let judging = |pattern: Pattern| match judged {
                Judged::First => pattern.first_only(),
                Judged::Every => pattern,
                Judged::Alternating => pattern.alternating(),
            };
            cases.push((judging(Pattern::precedence("a", "b")), precedence(&word, None, judged)));
            cases.push((
                judging(Pattern::precedence_within("a", "b", "d")),
                precedence(&word, Some(d), judged),
            ));
            cases.push((judging(Pattern::response("a", "b", "d")), response(&word, d, judged)));
        }
        for (pattern, expected) in cases {
            let query = model.satisfies(pattern.clone()).threads(1);
            let (answer, files) = (query.clone().run().unwrap(), query.to_imi().unwrap());
            assert_eq!(
                answer.holds_at([("d", d)]).unwrap(),
                expected,
                "{pattern:?} with {d} on {whole:?}"
            );
            assert_eq!(answer.witness_at([("d", d)]).unwrap().is_none(), expected);
            assert_eq!(
                Model::from_imi(files.model(), files.property())
                    .unwrap()
                    .property()
                    .threads(1)
                    .run()
                    .unwrap(),
                answer
            );
            verdicts[usize::from(expected)] += 1;
        }
    }
    assert!(verdicts.iter().all(|count| *count > 400), "{verdicts:?}");
}
