//! The one table of all that the workbench can do. It feeds the keys, the help, the footer and the
//! palette. What an action does is up to the component whose scope it is in, or to `commands`.

use crate::transform::NORMALIZE;

const NORMALIZE_TITLE: &str = NORMALIZE.help;

/// How far a page key moves in a list: about what a pane shows.
pub const PAGE_ROWS: usize = 10;

macro_rules! scopes {
    ($($scope:ident $heading:literal;)*) => {
        /// Where a key holds. The focus has several scopes, and the narrowest wins.
        #[derive(Clone, Copy, Debug, PartialEq, Eq)]
        pub enum KeyScope { $($scope),* }

        impl KeyScope {
            /// Each with its heading in the help.
            pub const ALL: &[(Self, &str)] = &[$((Self::$scope, $heading)),*];
        }
    };
}

scopes! {
    Everywhere "Everywhere";
    Editors "Grammar and expression";
    Grammar "Grammar";
    Finding "Find and replace";
    Constraints "Constraints";
    Tree "Tree";
    Tabs "The pane with tabs";
    Trace "Trace";
    Presenting "Presentation";
    Chart "Chart";
    Value "Value";
    Analysis "Analysis";
    Tests "Tests";
    TypingTests "Typing tests";
    Samples "Samples";
    // The keys that move, whose meaning is up to the pane.
    Moving "Moving";
}

impl KeyScope {
    /// Whether plain characters are text here, and so cannot be keys.
    pub fn takes_text(self) -> bool {
        matches!(
            self,
            Self::TypingTests
                | Self::Everywhere
                | Self::Editors
                | Self::Grammar
                | Self::Finding
                | Self::Moving
        )
    }
}

pub struct ActionRow {
    pub action: Action,
    /// Its name in `config.toml`.
    pub name: &'static str,
    pub title: &'static str,
    /// Its word in the footer, if it is shown there.
    pub label: &'static str,
    /// Its default keys. A user's own keys hold in the first of these scopes.
    pub keys: &'static [(KeyScope, &'static str)],
}

impl ActionRow {
    pub fn has_keys_in(&self, scope: KeyScope) -> bool {
        self.keys.iter().any(|(own, _)| *own == scope)
    }
}

macro_rules! actions {
    ($(
        $action:ident $name:literal $title:tt $label:literal $($scope:ident $keys:literal)+;
    )*) => {
        #[derive(Clone, Copy, Debug, PartialEq, Eq)]
        pub enum Action { $($action),* }

        pub const ACTIONS: &[ActionRow] = &[$(
            ActionRow {
                action: Action::$action,
                name: $name,
                title: $title,
                label: $label,
                keys: &[$((KeyScope::$scope, $keys)),+],
            }
        ),*];
    };
}

// Each row has the action, its name, its title, its word in the footer, and its keys by scope.
actions! {
    Help "help" "Help" "help" Everywhere "f1";
    Palette "palette" "Command palette" "commands" Everywhere "ctrl+p";
    Generate "generate" "New expression" "new" Everywhere "ctrl+g";
    NextPane "next_pane" "Next pane" "pane" Everywhere "tab";
    PreviousPane "previous_pane" "Previous pane" "" Everywhere "shift+tab";
    Save "save" "Save" "save" Everywhere "ctrl+s";
    Quit "quit" "Quit" "quit" Everywhere "ctrl+q";
    Zoom "zoom" "Zoom this pane" "zoom" Everywhere "f2";
    NewGrammar "new_grammar" "New grammar" "" Everywhere "";
    Open "open" "Open a grammar or a workbook" "open" Everywhere "ctrl+o";
    OpenBuiltin "open_builtin" "Open a built-in grammar" "built-ins" Everywhere "ctrl+l";
    OpenText "open_text" "Open a text to check" "" Everywhere "";
    SaveGrammarAs "save_grammar_as" "Save the grammar as" "" Everywhere "";
    SaveWorkbookAs "save_workbook_as" "Save the workbook as" "" Everywhere "";
    SaveText "save_text" "Save the text" "" Everywhere "";
    SaveTextAs "save_text_as" "Save the text as" "" Everywhere "";
    Recall "recall" "Recall an earlier expression" "recall" Everywhere "ctrl+e";
    Keep "keep" "Keep this expression in the workbook" "" Everywhere "ctrl+k";
    AddTest "add_test" "Make a test of this text" "test" Everywhere "ctrl+t";
    Sheet "sheet" "Make an exercise sheet to print" "sheet" Everywhere "" Samples "s";
    Normalize "normalize" NORMALIZE_TITLE "" Everywhere "";
    NormalizeAll "normalize_all" "Normalize the grammar with its token rules" "" Everywhere "";
    ExportParser "export_parser" "Export a Rust parser" "" Everywhere "";
    Notation "notation" "Choose the notation" "" Everywhere "";
    SkipWhitespace "skip_whitespace" "Skip spaces between terminals, or stop that" "" Everywhere "";
    Assume "assume" "Change what is assumed of the grammar" "" Everywhere "shift+f4";
    CurrentReaders "current_readers" "Read a version 1 workbook by today's habits" "" Everywhere "";
    ChooseMeaning "choose_meaning" "Choose the meaning: types and values" "" Everywhere "" Value "m";
    Theme "theme" "Choose a theme" "" Everywhere "";
    NextProblem "next_problem" "Go to the next error or warning" "problem" Everywhere "f4";
    NextTab "next_tab" "Next tab" "tab" Everywhere "f6";
    PreviousTab "previous_tab" "Previous tab" "" Everywhere "shift+f6";
    ApplyHint "apply_hint" "Apply the hint" "" Everywhere "f9";
    ApplyOtherHint "apply_other_hint" "Apply the second hint" "" Everywhere "shift+f9";
    ApplyThirdHint "apply_third_hint" "Apply the third hint" "" Everywhere "ctrl+f9";
    Undo "undo" "Undo" "undo" Everywhere "ctrl+z";
    Redo "redo" "Redo" "" Everywhere "ctrl+y";
    Find "find" "Find" "find" Everywhere "ctrl+f";
    Replace "replace" "Find and replace" "" Everywhere "ctrl+r";
    FindNext "find_next" "Find the next" "next" Everywhere "f3" Finding "down";
    FindPrevious "find_previous" "Find the previous" "" Finding "up";
    ReplaceAll "replace_all" "Replace all" "all" Finding "ctrl+a";
    ToggleRegex "toggle_regex" "Find by regex, or plain text" "regex" Finding "ctrl+x";
    Copy "copy" "Copy" "" Everywhere "ctrl+c";
    Cut "cut" "Cut" "" Editors "ctrl+x";
    Paste "paste" "Paste what was copied here" "" Editors "ctrl+v";
    SelectAll "select_all" "Select all" "" Editors "ctrl+a";
    AddCursor "add_cursor" "Add a cursor at the next occurrence" "" Editors "ctrl+d";
    Complete "complete" "Complete a rule's name" "complete" Grammar "ctrl+n ctrl+space";
    Definition "definition" "Go to the definition" "go to" Grammar "f12";
    Fold "fold" "Fold or unfold this rule" "fold" Grammar "ctrl+u";
    FoldAll "fold_all" "Fold or unfold all rules" "" Grammar "";
    SwitchFile "switch_file" "Switch to another file of the grammar" "file" Grammar "ctrl+w";
    Present "present" "Present the derivation, for a projector" "present" Everywhere "f10" Trace "p";
    StepForward "step_forward" "Step forward" "step" Everywhere "f8" Trace "right down"
        Value "right down" Presenting "right down space pagedown";
    StepBack "step_back" "Step back" "back" Everywhere "f7" Trace "left up"
        Value "left up" Presenting "left up pageup backspace";
    Play "play" "Play or pause the steps" "play" Everywhere "f5" Trace "space" Value "space";
    StepOver "step_over" "Step over this subtree" "skip subtree" Trace "o" Presenting "o";
    StepFirst "step_first" "First step" "first" Trace "home" Value "home" Presenting "home";
    StepLast "step_last" "Last step" "last" Trace "end" Value "end" Presenting "end";
    SwitchOrder "switch_order" "Leftmost or rightmost derivation" "rightmost" Trace "r" Presenting "r";
    OpenToken "open_token" "Open or close the token of this step" "open" Trace "enter";
    Change "change" "Choose the value of this field" "choose" Constraints "enter";
    Increase "increase" "One more" "more" Constraints "+ =";
    Decrease "decrease" "One less" "less" Constraints "-";
    FoldNode "fold_node" "Fold or unfold this node" "fold" Tree "space";
    StepAtNode "step_at_node" "Step from this node" "step" Tree "enter";
    SwitchTree "switch_tree" "Concrete or abstract tree" "CST/AST" Tree "a";
    SwitchDrawing "switch_drawing" "Outline or top-down drawing" "draw" Tree "d";
    NextTree "next_tree" "Next tree of an ambiguous text" "next tree" Tree "] n" Presenting "]";
    PreviousTree "previous_tree" "Previous tree of an ambiguous text" "" Tree "[ p" Presenting "[";
    SwitchPair "switch_pair" "One tree, or two side by side" "one/two" Tree "s";
    Treat "treat" "Choose what this rule is in the abstract tree" "" Tree "t";
    SetFormula "set_formula" "Give this node's shape a formula" "formula" Tree "f";
    ExportTree "export_tree" "Export the tree" "export" Tree "e";
    ShowTrace "show_trace" "Show the trace" "" Tabs "1";
    ShowChart "show_chart" "Show the Earley chart" "" Tabs "2";
    ShowAnalysis "show_analysis" "Show the analysis: ambiguity and conflicts" "" Tabs "3";
    ShowTests "show_tests" "Show the tests" "" Tabs "4";
    ShowSamples "show_samples" "Show the samples and the kept expressions" "" Tabs "5";
    ShowValue "show_value" "Show the evaluation, step by step" "" Tabs "6 v";
    NextRow "next_row" "Next row of the chart" "next" Chart "right";
    PreviousRow "previous_row" "Previous row of the chart" "back" Chart "left";
    FirstRow "first_row" "First row of the chart" "first" Chart "home";
    LastRow "last_row" "Last row of the chart" "last" Chart "end";
    GoToRow "go_to_row" "Go to a position in the chart" "go to" Chart "g";
    ShowEntry "show_entry" "Go to this rule, or show this example" "" Analysis "enter";
    ShowTest "show_test" "Show this test's text" "show" Tests "enter";
    RemoveTest "remove_test" "Remove this test" "remove" Tests "delete backspace";
    EditTest "edit_test" "Edit this test's text" "edit" Tests "e";
    TurnTest "turn_test" "Turn this test round: accept or reject" "" Tests "t";
    EnterTest "enter_test" "Start or add the typed test" "add" TypingTests "enter";
    KeepSample "keep_sample" "Keep this sample, or stop keeping it" "keep" Samples "space";
    ShowSample "show_sample" "Show this sample in the other panes" "show" Samples "enter";
    RemoveKept "remove_kept" "Remove this kept expression" "remove" Samples "delete backspace";
    RaiseKept "raise_kept" "Move this kept expression up" "" Samples "u shift+up";
    LowerKept "lower_kept" "Move this kept expression down" "" Samples "d shift+down";
    Cancel "cancel" "Leave the steps, a selection, the zoom or a long job" "" Moving "esc";
    Up "up" "Up" "" Moving "up";
    Down "down" "Down" "" Moving "down";
    Left "left" "Left, or fold a node" "" Moving "left";
    Right "right" "Right, or unfold a node" "" Moving "right";
    WordLeft "word_left" "A word to the left" "" Moving "ctrl+left alt+left alt+b";
    WordRight "word_right" "A word to the right" "" Moving "ctrl+right alt+right alt+f";
    Home "home" "Start of the line or list" "" Moving "home";
    End "end" "End of the line or list" "" Moving "end";
    Top "top" "Start of the text" "" Moving "ctrl+home";
    Bottom "bottom" "End of the text" "" Moving "ctrl+end";
    PageUp "page_up" "A page up" "" Moving "pageup";
    PageDown "page_down" "A page down" "" Moving "pagedown";
}

impl Action {
    pub fn entry(self) -> &'static ActionRow {
        &ACTIONS[self as usize]
    }

    /// The scope that it belongs to.
    pub fn scope(self) -> KeyScope {
        self.entry().keys[0].0
    }

    /// Where this key of [`KeyScope::Moving`] leads from row `at` of a list. The caller has to
    /// keep the result inside the list.
    pub fn moved(self, at: usize) -> usize {
        match self {
            Self::Up => at.saturating_sub(1),
            Self::Down => at.saturating_add(1),
            Self::PageUp => at.saturating_sub(PAGE_ROWS),
            Self::PageDown => at.saturating_add(PAGE_ROWS),
            Self::Home | Self::Top => 0,
            Self::End | Self::Bottom => usize::MAX,
            _ => at,
        }
    }

    /// Whether it moves a cursor or a selection.
    pub fn is_move(self) -> bool {
        self.scope() == KeyScope::Moving && self != Self::Cancel
    }
}
