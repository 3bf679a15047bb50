//! An exported module is compiled into this program, where its own tests run too.

use crate::Folder;

#[path = "../fixtures/exported.rs"]
#[rustfmt::skip]
mod sums;

#[test]
fn the_compiled_module_is_what_export_writes_and_opens_again() {
    let folder = Folder::with(&[("sums.toml", include_str!("../fixtures/version-1.toml"))]);
    folder.out("export sums.toml -o sums.rs");
    assert_eq!(
        folder.read("sums.rs"),
        include_str!("../fixtures/exported.rs")
    );
    assert_eq!(
        folder.out("generate sums.rs"),
        folder.out("generate sums.toml")
    );
}

#[test]
fn its_trees_and_errors_say_where_things_are() {
    let tree = sums::parse("1+2-345").unwrap();
    let root = tree.root();
    let names: Vec<_> = root.children().map(|child| child.name().unwrap()).collect();
    assert_eq!(names, ["sum", "op", "number"]);

    let number = root.child("number").unwrap();
    let digit = number.nth_child("DIGIT", 1).unwrap();
    assert_eq!(digit.text(), "4");
    assert_eq!(digit.span(), 5..6);
    assert_eq!(digit.position().line, 1);
    assert_eq!(digit.position().column, 6);

    let error = sums::parse("1+2++").unwrap_err();
    assert_eq!(error.position().unwrap().column, 5);
    assert_eq!(error.matched(), "1+2+");
}
