//! What reaches the author of a test without being asked for, and the advice on a stopped search.

use std::io::{BufRead, BufReader};
use std::process::{Command, Stdio};
use std::time::Duration;

use pta::prelude::*;

use crate::runs::{Watchdog, watchdog};
use crate::stopping::{Endless, endless};

/// An ignored test of this file, in a process of its own and with the harness's capture on.
fn apart(test: &str, environment: &[(&str, &str)]) -> Command {
    let mut command = Command::new(std::env::current_exe().unwrap());
    command.args(["--ignored", "--exact", &format!("notices::{test}")]);
    for inherited in ["RUST_TEST_NOCAPTURE", "PTA_QUIET", "PTA_TIMEOUT", "PTA_PATIENCE"] {
        command.env_remove(inherited);
    }
    command.envs(environment.iter().copied());
    command
}

/// What it writes to standard error.
fn heard(test: &str, environment: &[(&str, &str)]) -> String {
    let output = apart(test, environment).output().unwrap();
    assert!(String::from_utf8_lossy(&output.stdout).contains("1 passed"), "{output:?}");
    String::from_utf8(output.stderr).unwrap()
}

#[test]
#[ignore = "another test runs it"]
fn endless() {
    // The callback stands for one long operation, in which the search itself can say nothing. It
    // lasts until the input ends.
    let query = Endless::new().reach(endless::A::Done).max_states(2_000);
    query.on_progress(|_| _ = std::io::stdin().read_line(&mut String::new())).run().unwrap_err();
}

#[test]
fn a_long_search_gives_one_notice() {
    let mut command = apart("endless", &[("PTA_PATIENCE", "0.5")]);
    command.stdin(Stdio::piped()).stdout(Stdio::null()).stderr(Stdio::piped());
    let mut child = command.spawn().unwrap();
    let mut lines = BufReader::new(child.stderr.take().unwrap()).lines().map(Result::unwrap);
    let notice: String =
        lines.by_ref().take_while(|line| !line.contains("switches this off")).collect();
    assert!(child.wait().unwrap().success());
    assert_eq!(lines.next(), None);
    for part in ["`reach(A::Done)` on `Endless`", "has not ended after 500ms", "bound `p`"] {
        assert!(notice.contains(part), "{notice}");
    }
    assert_eq!(heard("endless", &[("PTA_PATIENCE", "0"), ("PTA_QUIET", "1")]), "");
}

#[test]
#[ignore = "another test runs it"]
fn suspect() {
    let reach = |work| Watchdog::new().reach(watchdog::Dog::Done).fix(watchdog::Param::work, work);
    reach(200).quiet().run().unwrap();
    for work in [300, 300].into_iter().chain(301..320) {
        reach(work).run().unwrap();
    }
}

#[test]
fn warnings_come_once_and_not_without_end() {
    let warnings = heard("suspect", &[]);
    let counts = ["fixed at 200", "fixed at 300", "pta: warning", "no more"]
        .map(|text| warnings.matches(text).count());
    assert_eq!(counts, [0, 1, 5, 1], "{warnings}");
    assert_eq!(heard("suspect", &[("PTA_QUIET", "true")]), "");
}

#[test]
#[ignore = "another test runs it"]
fn limited() {
    let query = Endless::new().reach(endless::A::Done).max_states(50);
    for query in [query.clone(), query.timeout(Duration::MAX)] {
        let line = format!("{}\n", query.run().unwrap_err().to_string().lines().next().unwrap());
        std::io::Write::write_all(&mut std::io::stderr(), line.as_bytes()).unwrap();
    }
}

#[test]
fn the_environment_sets_a_default_time_limit() {
    let reasons = heard("limited", &[("PTA_TIMEOUT", "0")]);
    let reasons: Vec<_> = reasons.lines().map(|line| line.rsplit(": ").next().unwrap()).collect();
    assert_eq!(reasons, ["the time limit was reached", "the state limit was reached"]);
    assert!(heard("limited", &[("PTA_TIMEOUT", "1 min")]).contains("`PTA_TIMEOUT` is \"1 min\""));
}

#[test]
fn advice_is_fitted_to_the_model() {
    let model = |declarations: &str, invariant: &str, guard: &str| {
        let text = format!(
            "var x, y : clock; p, q : parameter; automaton a loc l: invariant {invariant} \
             when x >= 1 do {{x := 0}} goto l; when {guard} goto m; loc m: invariant True when True goto n; \
             loc n: invariant True end \
             init := loc[a] = l & x = 0 & y = 0 & p >= 0 & q >= 0 {declarations};"
        );
        Model::from_imi(&text, None).unwrap()
    };
    let advice = |query: pta::Query<'_>| {
        let error = query.max_states(1).run().unwrap_err();
        assert!(
            [format!("{error}"), format!("{error:?}")]
                .iter()
                .all(|text| text.ends_with(&error.stopped().unwrap().advice()))
        );
        error.stopped().unwrap().advice()
    };
    let lu = model("& p <= 5", "x <= p", "y >= q + 250");
    let advice = [
        advice(lu.reach("a::n")),
        advice(lu.reach("a::n").first()),
        advice(lu.safe("a::n").deadline(900).reductions(false)),
        advice(model("", "x <= p", "x >= p & y >= q").min_time("a::n")),
        // No parameter's value makes a model with a stopwatch L/U.
        advice(model("& p = 2 & q <= 9", "x <= p stop{y}", "y >= q").reach("a::n")),
        advice(model("", "x <= p", "y >= q").reach("a::n").assume("p >= 40")),
        advice(Watchdog::new().to_dynamic().deadlock_free()),
    ];
    insta::assert_snapshot!(advice.join("\n\n"));
}

#[test]
fn an_unwrapped_stop_does_not_fill_the_screen() {
    let error = Endless::new().reach(endless::A::Done).max_states(500).run().unwrap_err();
    assert!(error.stopped().unwrap().to_string().lines().count() > 400);
    assert!(format!("{error:?}").lines().count() < 40, "{error:?}");
}
