//! What each lexical rule does once it has matched.

use zubr_runtime::__private::LexerTables;
use zubr_templates::internals::Fields;

use super::actions::Site;
use super::text::Lines;
use super::{Emitter, scanner};
use crate::grammar::{LexicalRule, ModeId, Outcome};
use crate::lexer::{self, Lexer};
use crate::syntax::ast::ModeChange;
use crate::values::{Variable, identifier};

impl Emitter<'_> {
    pub(super) fn fill_lexer(&self, lexer: &Lexer, fields: &mut Fields) -> LexerTables {
        let (grammar, rules) = (self.grammar, &self.grammar.lexicon.rules);
        let is_plain = |rule: &LexicalRule| {
            rule.action.is_none() && !rule.token().is_some_and(|token| self.has_payload(token))
        };
        let codes: Vec<usize> = rules
            .iter()
            .enumerate()
            .map(|(index, rule)| lexer::code(grammar, index, is_plain(rule)))
            .collect();
        let mut arms = Lines::default();
        for (index, &code) in
            codes.iter().enumerate().filter(|&(_, &code)| code >= grammar.terminal_count)
        {
            let (statements, lexed) = self.act(index);
            arms.arm(code, &statements, &lexed);
        }
        fields.text("act_arms", arms.finish()).text("scan", scanner::write(grammar, lexer, &codes));
        fields.text("has_more", rules.iter().any(|rule| rule.outcome == Outcome::More));
        lexer.tables(grammar, &codes)
    }

    /// The statements for a rule, and the expression for its `Lexed`.
    fn act(&self, index: usize) -> (Vec<String>, String) {
        let rule = &self.grammar.lexicon.rules[index];
        let mode =
            |mode: ModeId| format!("Mode::{}", identifier(&self.grammar.lexicon.modes[mode]));
        let mut statements = Vec::from_iter(rule.mode_change.map(|change| match change {
            ModeChange::Push(next) => format!("self.modes.push({});", mode(next)),
            ModeChange::Begin(next) => format!("self.modes.begin({});", mode(next)),
            ModeChange::Pop => {
                "if !self.modes.pop() { return Err(runtime::Fault::NothingToPop); }".to_owned()
            }
        }));
        let text = "runtime::Input::slice(input, *span)";
        let mut value = text;
        if let Some(body) = self.values.token_actions.get(&index) {
            let call = self.token_value(index, text, Site { scanner: "self", span: "*span" });
            statements.extend(
                body.uses(Variable::Lexer).then(|| {
                    "let mut lexer = ::zubr_runtime::Lexer::new(input, *span);".to_owned()
                }),
            );
            statements.push(format!("let value = {call};"));
            statements.extend(body.uses(Variable::Lexer).then(|| {
                "if let Some(lexed) = lexer.finish(span, split_token::<ALL_VALUES>) { return Ok(lexed); }".to_owned()
            }));
            if rule.token().is_some_and(|token| self.values.type_of[token].is_some()) {
                value = "value";
            }
        }
        let lexed = match rule.outcome {
            Outcome::Token(token) => {
                format!("Lexed::Token({token}, {})", self.wrap_value(token, value))
            }
            Outcome::Skip => "Lexed::Skip".to_owned(),
            Outcome::More => "Lexed::More".to_owned(),
        };
        (statements, lexed)
    }
}
