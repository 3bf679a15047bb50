use std::collections::BTreeSet;

use super::names::Names;
use super::{PlainAlternative, PlainGrammar, Standing};
use crate::grammar::{NonterminalId, Terminal};
use crate::recognize::Recognizer;
use crate::source::Budget;
use crate::testing::load;

fn plain(recognizer: &Recognizer) -> PlainGrammar<'_> {
    let start = recognizer.cfg.start;
    PlainGrammar::new(&recognizer.grammar, start, &[], &Budget::default()).unwrap()
}

#[test]
fn groups_and_loops_become_rules_with_readable_names() {
    let recognizer = load("G.g4", "args: ID (',' ID)* ('+' | '-')?; ID: [a-z]+;");
    let expected = "\
        args' → args\n\
        args → ID comma_list args_part_opt\n\
        comma_item → ',' ID\n\
        comma_list → comma_list comma_item | ε\n\
        args_part → '+' | '-'\n\
        args_part_opt → args_part | ε\n";
    assert_eq!(plain(&recognizer).to_string(), expected);
}

#[test]
fn a_helper_leads_back_to_what_was_written() {
    let recognizer = load("g.bnf", "s ::= 'x' t\nt ::= 'a' ('b' | 'c')+");
    let grammar = &recognizer.grammar;
    let plain = plain(&recognizer);
    let mut origins = plain.rules().map(|(_, rule)| rule.origin);
    let origin = origins.find(|origin| origin.is_loop()).unwrap();
    assert_eq!(grammar.rule(origin.owner).name, "t");
    assert_eq!(grammar.sources.slice(origin.span), "('b' | 'c')+");
}

#[test]
fn no_helper_takes_the_name_of_another_rule() {
    let text = "s = {'a'}, {'a'}, a_list, 5 * 'a', ? a+ ? - 'aa'; a_list = 'b';";
    let recognizer = load("g.ebnf", text);
    let plain = plain(&recognizer);
    let names: BTreeSet<&str> = plain.rules().map(|(_, rule)| &*rule.name).collect();
    assert_eq!(names.len(), plain.rules().count());
    assert!(names.contains("a_list_2") && names.contains("a_list_3"));
}

#[test]
fn a_name_that_is_wanted_often_stays_distinct() {
    let mut names = Names::of([]);
    names.fresh("x_3");
    let given: Vec<String> = (0..50).map(|_| names.fresh("x")).collect();
    assert_eq!(given[..3], ["x", "x_2", "x_4"]);
    assert_eq!(BTreeSet::from_iter(&given).len(), given.len());
}

#[test]
fn the_facts_follow_a_change_of_the_rules() {
    let recognizer = load("g.bnf", "s ::= 'a'+");
    let before = plain(&recognizer).with_right_recursive_loops();
    assert!(before.to_string().contains("a_list → 'a' a_list | 'a'"));

    let (list, _) = before
        .rules()
        .find(|(_, own)| own.name == "a_list")
        .unwrap();
    let mut after = before.clone();
    let empty = PlainAlternative::new(Vec::new());
    after.alternatives_mut(list).push(empty);
    let has_empty_text = |plain: &PlainGrammar<'_>| {
        plain.cfg().deriving(Terminal::may_be_empty)[NonterminalId::default().index()]
    };
    assert!(!has_empty_text(&before));
    assert!(has_empty_text(&after));
}

#[test]
fn rules_that_were_added_or_removed_are_not_bracketed() {
    let recognizer = load("g.bnf", "s ::= 'a'? 'b'?");
    let mut plain = plain(&recognizer);
    let find = |name: &str| plain.rules().find(|(_, own)| own.name == name).unwrap().0;
    let helper = find("a_opt");
    let removed = find("b_opt");
    let start = plain.start();
    plain.remove_rule(removed);
    let added = plain.add_rule("new", start, Vec::new());
    plain.bracket_helpers();
    assert_eq!(plain.rule(helper).standing, Standing::Bracketed);
    assert_eq!(plain.rule(removed).standing, Standing::Removed);
    assert_eq!(plain.rule(added).standing, Standing::Named);
    for (wanted, given) in [("a_opt", "a_opt"), ("b_opt", "b_opt_2"), ("new", "new_2")] {
        let id = plain.add_rule(wanted, start, Vec::new());
        assert_eq!(plain.rule(id).name, given);
    }
}
