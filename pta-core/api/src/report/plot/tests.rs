//! What a plot draws, read back from its markup.

use super::axis::Axis;
use super::chart::PROVEN;
use super::*;

fn set(text: &str) -> Constraint {
    text.parse().unwrap()
}

fn drawn(text: &str) -> String {
    set(text).plot().to_svg().unwrap()
}

/// How many solid sides, dashed sides, hollow points and arrowheads a plot has, legend apart.
fn marks(text: &str) -> [usize; 4] {
    let svg = drawn(text);
    let own: Vec<_> = svg.lines().filter(|line| line.contains(PROVEN.line)).collect();
    ["linecap", "dasharray", r#"fill="white""#, r#"Z" fill="#]
        .map(|mark| own.iter().filter(|line| line.contains(mark)).count())
}

#[test]
fn borders_show_what_the_set_holds() {
    assert_eq!(marks("0 <= a && a <= 1 && 0 <= b && b <= 1"), [4, 0, 0, 0]);
    assert_eq!(marks("0 <= a && a < 1 && 0 <= b"), [2, 1, 1, 1]);
    assert_eq!(marks("0 < a && a <= 1 || a > 2"), [0, 0, 2, 1]);
    assert_eq!(marks("a + 2*b == -7"), [0, 0, 0, 2]);
    assert_eq!(marks("a == a && b == b"), [0, 0, 0, 4]);
    assert_eq!(marks("a == 25 && b == 15"), [0, 0, 0, 0]);
}

#[test]
fn seams_between_pieces_are_no_borders() {
    // The two bars of an L overlap, and each draws the whole of its outer sides.
    let svg = drawn("a >= 0 && b >= 0 && (a <= 2 && b <= 1 || a <= 1 && b <= 2)");
    let length = |line: &str| {
        let ends = line.split('"').nth(1).unwrap()[1..].split([' ', ',']);
        let [x, y, to_x, to_y] =
            ends.map(|end| end.parse::<f64>().unwrap()).collect::<Vec<_>>()[..]
        else {
            panic!("{line}")
        };
        (to_x - x).abs() / 480.0 + (to_y - y).abs() / 380.0
    };
    let drawn: f64 = svg.lines().filter(|line| line.contains("linecap")).map(length).sum();
    assert_eq!((drawn * 2.25).round(), 10.0);
}

#[test]
fn degenerate_sets_say_what_they_are() {
    assert!(drawn("a < a && b < b").contains(">no valuation<"));
    assert!(drawn("a == 25 && b == 15").contains(">(25, 15)<"));
    assert!(drawn("true").contains(">true<"));
    assert!(drawn("a == 1 && b > 0 && c > 0").contains(">for all values of a<"));
    let partial = set("a < 1").plot().undecided(&set("a > 2")).to_svg().unwrap();
    assert!(partial.contains(">proven<") && partial.contains(">undecided<"));
}

#[test]
fn ticks_are_round_at_any_size() {
    let ticks = |low: &str, high: &str| {
        let axis =
            Axis { low: low.parse().unwrap(), high: high.parse().unwrap(), pixels: [0.0, 1.0] };
        let ticks = axis.ticks("p", 4);
        let labels: Vec<_> = ticks.marks.into_iter().map(|(_, label)| label).collect();
        format!("{}: {}", ticks.title, labels.join(" "))
    };
    let huge = format!("1{}", "0".repeat(400));
    assert_eq!(ticks("-1", "405"), "p: 0 200 400");
    assert_eq!(ticks("-0.3", "1/3"), "p: -0.2 0 0.2");
    assert_eq!(ticks("0", &format!("1/{huge}")), "p: 0 5e-401 1e-400");
    assert_eq!(ticks("0", &huge), "p: 0 5e399 1e400");
    assert_eq!(ticks(&huge, &format!("{huge}.8")), "p − 1e400: 0 0.2 0.4 0.6 0.8");
}

#[test]
fn text_stays_text() {
    let hostile = "</text><script>&\u{0}";
    let named = Constraint::from_region([hostile], Region::universe(1));
    let svg = named.plot().title(hostile).to_svg().unwrap();
    assert_eq!(svg.matches("&lt;/text&gt;&lt;script&gt;&amp; ").count(), 2);
    assert!(!svg.contains("<script") && !svg.contains('\u{0}'));
}

#[test]
fn axes_that_do_not_fit_are_refused() {
    let plot = set("low < high").plot();
    for (plot, cause) in [
        (plot.clone().axes(["hihg"]), "no parameter `hihg`; did you mean `high`?"),
        (plot.clone().range("time", 0..=1), "the axes are `low`, `high`"),
        (plot.clone().range("low", 1..=1), "has no length"),
        (plot.clone().fix("low", f64::NAN), "is no number"),
        (plot.clone().fix("other", 1), "no parameter `other`"),
        (plot.clone().axes(["low", "low"]), "two different"),
        (plot.clone().axes([""; 0]), "one parameter"),
        (plot.axes(["low"]).fix("low", 1), "is fixed"),
    ] {
        assert!(plot.to_svg().unwrap_err().to_string().contains(cause), "{cause}");
    }
}

#[test]
fn a_set_leaves_a_given_range_only_where_it_goes_on() {
    let arrows = |text: &str, high: i32| {
        let svg = set(text).plot().range("a", 0..=high).to_svg().unwrap();
        svg.matches(&format!(r#"Z" fill="{}""#, PROVEN.line)).count()
    };
    for text in ["0 <= a && a <= 5", "0 <= a && a <= 5 && 0 <= b && b <= 1"] {
        assert_eq!([4, 5, 6].map(|high| arrows(text, high)), [1, 0, 0], "{text}");
    }
}

#[test]
fn all_values_are_those_that_the_domain_allows() {
    let shadow =
        |domain| set::Shadow::new(&set("0 <= b && b <= a && a <= 5"), &set(domain), &["a"]);
    let narrow = shadow("0 <= b && b <= 2");
    assert_eq!((narrow.some, narrow.all), (set("0 <= a && a <= 5"), Some(set("2 <= a && a <= 5"))));
    assert_eq!(shadow("0 <= b && b <= a").all, Some(set("0 <= a && a <= 5")));
    assert_eq!(shadow("0 <= b").all, Some(set("false")));
}

#[test]
fn a_part_of_an_answer_says_nothing_of_what_it_lacks() {
    let text = |is_a_part| {
        let domain = Some(set("a >= 0 && b >= 0"));
        let settings = [("a", 1), ("b", 5)].into();
        let context = Context { domain, is_a_part, settings, unit: None };
        set("0 <= b && b <= a").plot().within(context).axes(["a"]).to_svg().unwrap()
    };
    let claims = |svg: String| [svg.contains(">only for some"), svg.contains("(outside)")];
    assert_eq!([false, true].map(text).map(claims), [[true; 2], [false; 2]]);
}

#[test]
fn a_slice_with_all_other_parameters_fixed_is_filled() {
    let context = Context { domain: Some(set("a >= 0 && b >= 0")), ..Context::default() };
    let slice = set("0 <= a && a <= b").plot().within(context).fix("b", 2).to_svg().unwrap();
    let drawn_parts = |svg: &str| -> Vec<String> {
        svg.lines().filter(|line| line.contains(PROVEN.line)).map(String::from).collect()
    };
    assert_eq!(drawn_parts(&slice).len(), drawn_parts(&drawn("0 <= a && a <= 2")).len());
    assert!(!drawn_parts(&slice).is_empty());
}
