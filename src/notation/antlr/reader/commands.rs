//! The commands of a lexer rule, such as `-> skip` and `-> pushMode(M)`.

use super::{AntlrReader, ModeUse};
use crate::grammar::{Command, ModeId};
use crate::notation::antlr::parser::{Pair, Rule};
use crate::notation::builder::IfUndefined;
use crate::notation::syntax::{child, children};
use crate::source::{Diagnostic, Span};

impl AntlrReader<'_> {
    /// The commands at the end of an alternative. One that is wrong is reported and left out.
    pub(super) fn commands(&mut self, alternative: &Pair<'_>) -> Vec<Command> {
        let mut commands = Vec::new();
        let lists = children(alternative, Rule::commands);
        for pair in lists.flat_map(|list| children(&list, Rule::command)) {
            match self.command(&pair) {
                Ok(command) => commands.push(command),
                Err(error) => self.builder.report(error.at(self.span_of(&pair))),
            }
        }
        commands
    }

    fn command(&mut self, pair: &Pair<'_>) -> Result<Command, Diagnostic> {
        if self.is_in_parser_rule() {
            let error = Diagnostic::error("only a lexer rule can have a command");
            return Err(error.help("start the rule's name with a capital letter"));
        }
        let span = self.span_of(pair);
        let name = child(pair, Rule::name).map(|name| name.as_str().to_ascii_lowercase());
        let value = child(pair, Rule::value).map(|value| value.as_str());
        Ok(match (name.as_deref(), value) {
            (Some("skip"), None) => Command::Skip,
            (Some("more"), None) => Command::More,
            (Some("popmode"), None) => Command::PopMode,
            (Some("type"), Some("EOF")) => Command::End,
            (Some("type"), Some(token)) => {
                let if_undefined = IfUndefined::TokenWithoutText;
                Command::Type(self.builder.name_of(token, span, if_undefined))
            }
            (Some("channel"), Some("0" | "DEFAULT_TOKEN_CHANNEL")) => Command::Show,
            (Some("channel"), Some(_)) => Command::Hide,
            (Some("mode"), Some(mode)) => Command::Mode(self.use_mode(mode, span)),
            (Some("pushmode"), Some(mode)) => Command::PushMode(self.use_mode(mode, span)),
            _ => {
                let help = "use skip, more, popMode, type(T), channel(C), mode(M) or pushMode(M)";
                return Err(Diagnostic::error("this is not a lexer command").help(help));
            }
        })
    }

    fn use_mode(&mut self, name: &str, span: Span) -> ModeId {
        let mode = self.mode_named(name);
        self.mode_uses.push(ModeUse { mode, span });
        mode
    }
}
