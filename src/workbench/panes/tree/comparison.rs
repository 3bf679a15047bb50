//! Two trees of an ambiguous text, side by side. The left one is the tree that the other panes and
//! the keys are about. The right one has no state of its own: it keeps level with the left.
//!
//! ```text
//! ╭ Tree [CST] AST ──────── 1 and 2 of 2 ╮
//! │◆ They part at E, over "a+a+a"        │
//! │▾ E◆              │▾ E◆               │
//! │  ▸ E "a+a"       │  ▸ E "a"          │
//! │    '+'           │    '+'            │
//! │  ▸ E "a"         │  ▸ E "a+a"        │
//! ```

use ratatui::layout::Rect;

use super::view::{PARTING_SIGN, Scroll, TreeState, TreeStyle, TreeView};
use crate::report::tree::TreeKind;
use crate::source::words::{clipped, quoted};
use crate::workbench::paint::{indent, width, wrapped};
use crate::workbench::pair::{Listing, Pair};
use crate::workbench::results::Trees;
use crate::workbench::surface::leftmost;

/// The words take a second row rather than show less of the text than this.
const LEAST_TEXT_COLUMNS: usize = 12;

/// The room for each tree. A column lies between them.
pub fn halves(area: Rect) -> [Rect; 2] {
    let columns = usize::from(area.width).saturating_sub(1) / 2;
    [leftmost(area, columns), indent(area, columns + 1)]
}

/// The node at which each tree parts from the other, as `view` numbers them.
pub fn partings(view: &TreeView<'_>, pair: &Pair) -> Option<[usize; 2]> {
    if view.state.kind == TreeKind::Abstract {
        return pair.abstract_parting.map(|node| [node; 2]);
    }
    let [own, theirs] = pair.parting?;
    let other = TreeView::at_rest(view.state, &pair.other);
    Some([view.map.node_from(own), other.map.node_from(theirs)])
}

/// The state of the right tree. It is brief until something is unfolded in the left.
pub fn other_state(view: &TreeView<'_>, pair: &Pair) -> TreeState {
    let parting = partings(view, pair).map(|[_, theirs]| theirs);
    let own = view.state;
    TreeState {
        kind: own.kind,
        style: own.style,
        chains: own.chains,
        selected: parting.unwrap_or(0),
        parting,
        is_brief_at_parting: own.is_brief_at_parting && own.folds.is_untouched(),
        ..TreeState::default()
    }
}

/// The place where the trees part is in the same row and, if it can be, the same column of both.
pub fn other_scroll(
    own: &TreeView<'_>,
    other: &TreeView<'_>,
    scroll: Scroll,
    area: Rect,
) -> Scroll {
    if own.state.style == TreeStyle::Outline {
        return scroll;
    }
    let middle = |view: &TreeView<'_>| {
        view.map.drawing.layout.places[view.state.parting.unwrap_or(0)].middle()
    };
    let columns = other.map.drawing.layout.columns;
    let left = (scroll.left + middle(other)).saturating_sub(middle(own));
    Scroll {
        top: scroll.top,
        left: left.min(columns.saturating_sub(area.width.into())),
    }
}

/// The rows that say where the trees part.
pub fn parting_rows(trees: &Trees, pair: &Pair, kind: TreeKind, columns: usize) -> Vec<String> {
    let sentence = match (kind, pair.parting, pair.abstract_parting) {
        (TreeKind::Abstract, _, None) => "Their abstract trees are alike.".to_owned(),
        (TreeKind::Abstract, _, Some(node)) => {
            place(trees, trees.abstracted.map.origin(node), columns)
        }
        (TreeKind::Concrete, None, _) => {
            "They differ only in which group or loop gives a symbol.".to_owned()
        }
        (TreeKind::Concrete, Some(nodes), _) => {
            place(trees, nodes[0], columns) + &unseen_difference(trees, pair, nodes)
        }
    };
    wrapped(&sentence, columns)
}

/// `◆ They part at E, over "a+a+a"`
fn place(trees: &Trees, node: usize, columns: usize) -> String {
    let tree = &trees.concrete.tree;
    let rule = tree
        .name_of(node)
        .or(tree.name_of(trees.concrete.map.parent(node)));
    let start = format!(
        "{PARTING_SIGN} They part at {}, over ",
        rule.unwrap_or("the root")
    );
    // The text needs its quotes, and an ellipsis if it is cut.
    let room = |columns: usize| columns.saturating_sub(width("\"…\""));
    let most = match room(columns.saturating_sub(width(&start))) {
        0..LEAST_TEXT_COLUMNS => room(columns),
        rest => rest,
    };
    match tree.text_of(node) {
        "" => start + "the empty text",
        text => start + &quoted(&clipped(text, most), '"'),
    }
}

/// Two alternatives that give the same children cannot be told apart in the trees.
fn unseen_difference(trees: &Trees, pair: &Pair, [own, theirs]: [usize; 2]) -> String {
    let tree = &trees.concrete.tree;
    let other = &pair.other.concrete.tree;
    match (tree.alternative(own), other.alternative(theirs)) {
        (Some(first), Some(second)) if tree.has_children_like(own, other, theirs) => {
            format!(", by alternatives {} and {}", first + 1, second + 1)
        }
        _ => String::new(),
    }
}

/// The rows that say why there are more trees than can be paged through, if there are.
pub fn listing_rows(pair: &Pair, columns: usize) -> Vec<String> {
    let sentence = match pair.listing {
        Listing::All => return Vec::new(),
        Listing::WithoutCycle => {
            "Only trees without a cycle are listed: a cycle gives endlessly many."
        }
        Listing::OneRound => {
            "Tree 2 goes round a cycle. Endlessly many more do, and are not listed."
        }
    };
    wrapped(sentence, columns)
}
