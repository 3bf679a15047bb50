//! File work that takes its time, while the user goes on.

use super::{Bench, LARGE};

const GRAMMAR: &str = "s: 'a';";

/// With `t` typed before the grammar, and a disk that does nothing yet.
fn edited() -> Bench {
    let mut bench = Bench::new(&[("g.g4", GRAMMAR), ("other.g4", "o: 'b';")], LARGE);
    bench.paste("t").stall_disk();
    bench
}

#[test]
fn keys_wait_a_moment_for_a_save_and_then_go_through_in_order() {
    let mut bench = edited();
    assert_eq!(bench.press("ctrl+s u v").grammar(), "ts: 'a';");
    assert_eq!(bench.wait().grammar(), "tuvs: 'a';");
    bench.shows("Waiting for the disk").shows("tuvs →");
    assert_eq!(bench.read("g.g4"), GRAMMAR);
    assert_eq!(bench.resume_disk().read("g.g4"), "tuvs: 'a';");
}

#[test]
fn what_is_typed_while_a_file_is_written_stays_unsaved() {
    let mut bench = edited();
    bench
        .press("ctrl+s")
        .advance_disk()
        .wait()
        .press("u")
        .resume_disk();
    assert_eq!(bench.read("g.g4"), "ts: 'a';");
    bench.press("ctrl+q").shows("unsaved changes");
    assert_eq!(bench.press("s").read("g.g4"), "tus: 'a';");
    assert!(bench.app.model.is_ending());
}

#[test]
fn quitting_waits_for_a_save() {
    let mut bench = edited();
    bench.press("ctrl+s ctrl+q").wait().lacks("unsaved changes");
    assert!(!bench.app.model.is_ending());
    assert_eq!(bench.resume_disk().read("g.g4"), "ts: 'a';");
    assert!(bench.app.model.is_ending());
}

#[test]
fn quitting_asks_if_the_save_that_it_waited_for_has_failed() {
    let mut bench = edited();
    bench.press("ctrl+s ctrl+q").wait();
    std::fs::remove_dir_all(bench.folder.path()).unwrap();
    bench
        .resume_disk()
        .shows("Not saved")
        .shows("unsaved changes");
    assert!(!bench.app.model.is_ending());
}

#[test]
fn a_document_that_comes_late_does_not_replace_what_was_typed_meanwhile() {
    let mut bench = edited();
    bench.resume_disk().press("ctrl+o").name("other.g4");
    bench
        .stall_disk()
        .press("d")
        .wait()
        .press("u")
        .resume_disk();
    assert_eq!(bench.shows("Not opened").grammar(), "tus: 'a';");
}

#[test]
fn keys_that_were_typed_ahead_go_into_the_document_that_was_opened() {
    let mut bench = edited();
    bench
        .press("ctrl+o")
        .name("other.g4")
        .press("d n")
        .resume_disk();
    assert_eq!(bench.grammar(), "no: 'b';");
}
