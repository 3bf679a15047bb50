//! Kept and earlier expressions, and their traces.

use super::{Bench, LARGE};

/// Only the constraints decide how long the text is.
const WORKBOOK: &str = "version = 1 # mine
[grammar]
source = \"s: D | D s; D: [0-9];\"
[constraints]
min_tokens = 6
max_tokens = 6
[pools]
D = ['1..5']
";

impl Bench {
    /// From the grammar pane, asks for exactly two tokens and the seed 77, and returns there.
    fn constrain_otherwise(&mut self) -> &mut Self {
        self.press("tab home down down down down down 2 down 2 end 7 7 shift+tab")
    }

    fn recall_kept(&mut self) -> &mut Self {
        self.press("ctrl+e pagedown enter")
    }
}

#[test]
fn a_kept_expression_has_its_trace_under_other_constraints_and_leaves_the_seed() {
    let mut bench = Bench::new(&[("w.toml", WORKBOOK)], LARGE);
    let kept = bench.press("ctrl+k").expression();
    assert_ne!(bench.constrain_otherwise().expression(), kept);
    let saved = bench.press("ctrl+s").read("w.toml");
    assert!(saved.starts_with("version = 2 # mine"), "{saved}");
    let mut reopened = Bench::new(&[("w.toml", &saved)], LARGE);
    reopened.press("tab end 7 7 shift+tab");
    for bench in [&mut bench, &mut reopened] {
        bench.recall_kept().shows("recalled, seed 1");
        bench.press("f6 f8 f8").shows("step 2 /");
        assert_eq!(bench.expression(), kept);
        assert_eq!(bench.app.model.document.seed, 77);
        assert_eq!(
            bench.app.model.document.workbook.constraints().max_tokens,
            Some(2)
        );
    }
}

#[test]
fn under_the_same_constraints_recalling_or_undoing_brings_the_seed_back() {
    for keys in ["ctrl+e enter", "tab tab ctrl+z ctrl+z"] {
        let mut bench = Bench::new(&[("w.toml", WORKBOOK)], LARGE);
        let first = bench.expression();
        bench.press("ctrl+g tab end 2 shift+tab");
        assert_ne!(bench.expression(), first);
        assert_eq!(bench.press(keys).expression(), first);
        assert_eq!(bench.app.model.document.seed, 1);
        assert!(!bench.app.model.document.is_typed && bench.app.model.results.trace().is_some());
    }
}

#[test]
fn undoing_to_a_text_of_other_constraints_gives_its_trace_and_leaves_the_seed() {
    let mut bench = Bench::new(&[("w.toml", WORKBOOK)], LARGE);
    let first = bench.expression();
    bench.press("ctrl+g").constrain_otherwise().press("tab tab");
    for _ in 0..10 {
        bench.press("ctrl+z");
    }
    assert_eq!(bench.shows("recalled, seed 1").expression(), first);
    assert_eq!(bench.app.model.document.seed, 77);
}

#[test]
fn a_kept_text_that_its_seed_no_longer_gives_says_so_and_leaves_the_seed() {
    let workbook = format!("{WORKBOOK}[[expressions]]\ntext = '99999999999'\nseed = 5\n");
    let mut bench = Bench::new(&[("w.toml", &workbook)], LARGE);
    bench.recall_kept().shows("no longer gives it");
    assert_eq!(bench.lacks("your own text").app.model.document.seed, 1);
    bench.press("tab tab 9").shows("your own text");
}
