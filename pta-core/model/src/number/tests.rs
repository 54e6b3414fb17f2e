use super::{Int, Number, ParseNumberError};

#[test]
fn arithmetic_agrees_with_big_rationals_around_the_word_size() {
    let edges = [0, 1, -1, 6, -15, 1 << 32, i64::MAX, i64::MIN, i64::MIN + 1];
    let fractions = edges.iter().flat_map(|&n| edges[1..].iter().map(move |&d| (n, d)));
    let numbers: Vec<_> = fractions.map(|(n, d)| Number::new(n.into(), d.into())).collect();
    for a in &numbers {
        let x = a.to_rational();
        assert_eq!(Number::from(a.floor()), Number::from(&x.floor()));
        for b in &numbers {
            let y = b.to_rational();
            assert_eq!(a + b, Number::from(&(&x + &y)));
            assert_eq!(a - b, Number::from(&(&x - &y)));
            assert_eq!(a * b, Number::from(&(&x * &y)));
            assert_eq!(a.cmp(b), x.cmp(&y));
            if !b.is_zero() {
                assert_eq!((a / b).to_string(), (&x / &y).to_string());
            }
        }
    }
}

#[test]
fn a_fraction_of_long_numbers_comes_to_lowest_terms() {
    let power = |base: i64, exponent| (0..exponent).fold(Int::ONE, |all, _| all * Int::from(base));
    let common = power(7, 90);
    let fraction = Number::new(-power(2, 300) * &common, power(3, 150) * &common);
    assert_eq!((fraction.numer(), fraction.denom()), (&-power(2, 300), &power(3, 150)));
    assert_eq!(Number::new(Int::ZERO, common), Number::ZERO);
}

#[test]
fn reads_integers_decimals_and_fractions() {
    let read = |text: &str| text.parse::<Number>().map(|number| number.to_string());
    assert_eq!(read("-0.25").unwrap(), "-1/4");
    assert_eq!(read(".5").unwrap(), "1/2");
    assert_eq!(read("6/4").unwrap(), "3/2");
    assert_eq!(read("10000000000000000000.5").unwrap(), "20000000000000000001/2");
    assert_eq!(read("1/0"), Err(ParseNumberError::ZeroDenominator));
    assert_eq!(read(&"9".repeat(10_001)), Err(ParseNumberError::TooLong));
    for text in ["", "-", "5.", "1e3", "1.2.3", "1/2/3", "--1"] {
        assert_eq!(read(text), Err(ParseNumberError::Malformed), "{text}");
    }
}
