//! Short inputs that would take much memory.

use super::language::{after, with};
use super::{read, refusal};

fn names(prefix: &str, count: usize, value: &str) -> String {
    Vec::from_iter((0..count).map(|index| format!("{prefix}{index}{value}"))).join(", ")
}

#[test]
fn the_items_of_all_variables_and_constants_have_one_limit() {
    let arrays = |count| with(&format!("{} : int array(50000);", names("s", count, "")), "");
    assert_eq!(read(&arrays(40)).network.vars.len(), 40);
    let error = refusal(&arrays(400), None);
    assert!(
        error.contains(
            "with `s40`, the variables and constants hold more than the limit of 2000000"
        )
    );
    assert_eq!(error.matches("error:").count(), 1);

    let row = format!("R = [{}] : int array(1000);", ["1"; 1000].join(", "));
    let table = format!("T = [{}] : int array(1000) array(50);", ["R"; 50].join(", "));
    let both = format!("{row} {table} {} : int array(50000);", names("s", 39, ""));
    assert!(refusal(&with(&both, ""), None).contains("with `s38`"));

    // Each of these numbers counts for 235 items.
    let large =
        format!("B = pow(2, 60000) : rat; R = [{}] : rat array(5000);", ["B"; 5000].join(", "));
    assert!(refusal(&with(&large, ""), None).contains("limit of 1000000 items"));
}

#[test]
fn the_containers_that_a_step_has_in_use_have_one_limit() {
    let ran = |body: &str| {
        let start = "var a : rat array(1) = [pow(2, 60000)]; var s : rat array(1) stack = stack();";
        after("n : int;", &format!("{start} while n < 20000 do n := n + 1; {body} done"), 1)
    };
    assert_eq!(
        ran("stack_push(array_copy(a), s)"),
        "the containers in use grew past the limit of 4000000 items together"
    );
    // What is shared counts once, and what is given up no longer counts.
    assert_eq!(ran("stack_push(a, s)"), "20000");
    assert_eq!(ran("stack_push(array_copy(a), s); stack_pop(s)"), "20000");
    assert_eq!(ran("stack_push(array_copy(a), s); stack_clear(s); a[0] := a[0]"), "20000");
}
