//! Spells a `%token`, `%skip` or `%more`, with what it gives back and its changes of mode.

use zubr::internals::grammar::SymbolId;
use zubr::internals::rust;

use super::Writer;
use crate::import::bison::effect::{Change, Effect, Offset, Outcome};
use crate::import::bison::expression::Expression;
use crate::import::bison::plan::Modes;

#[derive(Clone)]
pub struct Declaration {
    /// That of its rule.
    pub offset: usize,
    pub modes: Modes,
    pub starts_line: bool,
    pub body: Expression,
    pub ahead: Option<Expression>,
    /// What it is written as, in place of a pattern.
    pub alias: Option<String>,
    pub effect: Effect,
}

impl Declaration {
    pub fn new(offset: usize, modes: Modes, body: Expression, effect: Effect) -> Self {
        Self { offset, modes, starts_line: false, body, ahead: None, alias: None, effect }
    }

    /// It takes no text, and matches only at the end of the input.
    pub fn at_end(offset: usize, modes: Modes, effect: Effect) -> Self {
        Self::new(offset, modes, nothing(), Effect { is_at_end: true, given_back: None, ..effect })
    }

    /// The same with all its text as look-ahead.
    fn looking_ahead(&self) -> Self {
        let ahead = joined(self.body.clone(), self.ahead.clone());
        let effect = Effect { given_back: None, ..self.effect.clone() };
        Self { body: nothing(), ahead: Some(ahead), alias: None, effect, ..self.clone() }
    }
}

pub fn nothing() -> Expression {
    Expression::Sequence(Vec::new())
}

pub fn joined(first: Expression, second: Option<Expression>) -> Expression {
    match second {
        Some(second) => Expression::Sequence(vec![first, second]),
        None => first,
    }
}

pub fn skip(changes: &[Change]) -> Effect {
    Effect { changes: changes.to_vec(), ..Effect::default() }
}

impl Writer<'_> {
    pub(super) fn declare(&mut self, declaration: &Declaration) {
        let Declaration { modes, effect, .. } = declaration;
        let is_last_given_back = effect.given_back == Some(Offset::End(1));
        let parts = if is_last_given_back { declaration.body.cut_last() } else { None };
        match (effect.given_back, parts) {
            // After `%more`, the text that is given back starts before the match.
            (Some(Offset::Start(0)), _) if !self.may_follow_more(modes) => {
                self.declare(&declaration.looking_ahead());
            }
            (_, Some(parts)) => {
                for (body, last) in parts {
                    let ahead = Some(joined(last, declaration.ahead.clone()));
                    let effect = Effect { given_back: None, ..effect.clone() };
                    self.declare(&Declaration { body, ahead, effect, ..declaration.clone() });
                }
            }
            _ => match effect.changes[..] {
                [first @ (Change::Begin(_) | Change::Push(_)), Change::Push(_)]
                    if !effect.is_at_end =>
                {
                    self.declare_in_two_steps(declaration, first);
                }
                _ => self.write(declaration),
            },
        }
    }

    pub(super) fn may_follow_more(&self, modes: &Modes) -> bool {
        let mut variants = self.plan.rules.iter().flat_map(|rule| &rule.variants);
        variants.any(|(own, cases)| {
            let effects = cases.iter().flat_map(|case| &case.endings).map(|(_, effect)| effect);
            effects.filter(|it| it.outcome == Outcome::More).any(|effect| {
                match effect.changes.last() {
                    Some(change) => change.target().is_some_and(|target| modes.contains(&target)),
                    None => !own.is_disjoint(modes),
                }
            })
        })
    }

    /// A declaration has one change. So the first is made before the text is taken, to a mode that
    /// takes it and makes the second. That mode is then on the stack, and passes on when it is back.
    fn declare_in_two_steps(&mut self, declaration: &Declaration, first: Change) {
        let (offset, below) = (declaration.offset, first.target().unwrap_or(0));
        let step = self.add_mode(&format!("before_{}", self.mode_names[below]));
        let is_push = matches!(first, Change::Push(_));
        self.enter(&declaration.modes);
        if is_push || !declaration.modes.contains(&below) {
            let name = &self.mode_names[step];
            self.doubt(
                offset,
                &format!("back in `{name}`, the same text is taken to have the same effect"),
            );
        }
        let effect = skip(&[if is_push { Change::Push(step) } else { Change::Begin(step) }]);
        self.write(&Declaration { effect, ..declaration.looking_ahead() });

        let (modes, mut second) = (Modes::from([step]), declaration.clone());
        second.effect.changes.remove(0);
        self.write(&Declaration { modes: modes.clone(), ..second });
        let (any, on) = (Expression::Class([true; 256].into()), skip(&[Change::Begin(below)]));
        self.write(&Declaration::new(offset, modes.clone(), any, on.clone()).looking_ahead());
        self.write(&Declaration::at_end(offset, modes, on));
    }

    fn write(&mut self, declaration: &Declaration) {
        let Declaration { offset, ref modes, ref body, ref effect, .. } = *declaration;
        self.enter(modes);
        let is_empty =
            body.is_nullable() && !effect.is_at_end || effect.given_back == Some(Offset::Start(0));
        if is_empty && effect.changes.is_empty() {
            self.doubt(offset, "where the rule takes no text and keeps the mode, it is left out");
            if let Some(body) =
                body.nonempty().filter(|_| effect.given_back != Some(Offset::Start(0)))
            {
                self.write(&Declaration { body, ..declaration.clone() });
            }
            return;
        }
        let mut action = match effect.given_back {
            Some(Offset::Start(count)) => format!(" $lexer.keep({count});"),
            Some(Offset::End(count)) => format!(" $lexer.keep($text.len() - {count});"),
            None => String::new(),
        };
        let name = |mode: usize| &self.mode_names[mode];
        let change = match effect.changes[..] {
            [] => String::new(),
            [Change::Begin(mode)] => format!(" -> begin({})", name(mode)),
            [Change::Push(mode)] => format!(" -> push({})", name(mode)),
            [Change::Pop] => " -> pop".to_owned(),
            _ => {
                action += &format!(" {}", self.mode_statements(&effect.changes));
                self.doubt(
                    offset,
                    "these changes of mode take an action, which `zubr parse` does not run",
                );
                String::new()
            }
        };
        if !action.is_empty() {
            action = format!(" {{{action} }}");
        }
        let head = match effect.outcome {
            Outcome::Reject => return,
            Outcome::Skip => "%skip".to_owned(),
            Outcome::More => "%more".to_owned(),
            Outcome::Token(SymbolId::END) if self.token_name(SymbolId::END) == "$end" => {
                "%token YYEOF".to_owned()
            }
            Outcome::Token(token) => format!("%token {}", self.token_name(token)),
            Outcome::Invalid => format!("%token {}", self.fresh_token_name("INVALID_TEXT")),
            Outcome::Unknown => format!("%token {}", self.fresh_token_name("UNKNOWN_TOKEN")),
        };
        let matcher = declaration.alias.clone().unwrap_or_else(|| self.pattern(declaration));
        self.text += &format!("{}{head} {matcher}{action}{change}\n", self.indent());
    }

    fn pattern(&mut self, declaration: &Declaration) -> String {
        let Declaration { starts_line, body, ahead, effect, .. } = declaration;
        let parts = [body].into_iter().chain(ahead);
        self.needs_bytes |= parts.clone().any(Expression::needs_bytes);
        let ignores_case =
            parts.clone().all(|it| it.is_blank() || matches!(it, Expression::Case(true, _)))
                && !parts.clone().all(Expression::is_blank);
        let spell = |part: &Expression, is_part| match part {
            Expression::Case(true, inner) if ignores_case => inner.spell(is_part),
            _ => part.spell(is_part),
        };
        let mut text = if *starts_line { "(?m:^)" } else { "" }.to_owned();
        if !body.is_blank() {
            text += &spell(body, *starts_line || ahead.is_some() || effect.is_at_end);
        }
        match (ahead, effect.is_at_end) {
            (Some(ahead), false) => text += &format!("(?={})", spell(ahead, false)),
            (Some(ahead), true) => text += &format!(r"(?={}\z)", spell(ahead, true)),
            (None, true) => text += r"\z",
            (None, false) => {}
        }
        format!("/{text}/{}", if ignores_case { "i" } else { "" })
    }

    pub(super) fn mode_statements(&self, changes: &[Change]) -> String {
        let mode = |mode: usize| format!("Mode::{}", rust::identifier(&self.mode_names[mode]));
        let statement = |change: &Change| match *change {
            Change::Begin(target) => format!("$modes.begin({});", mode(target)),
            Change::Push(target) => format!("$modes.push({});", mode(target)),
            Change::Pop => "$modes.pop();".to_owned(),
        };
        changes.iter().map(statement).collect::<Vec<_>>().join(" ")
    }

    pub(super) fn token_name(&self, token: SymbolId) -> &str {
        &self.original.grammar.symbols[token].name
    }

    pub(super) fn fresh_token_name(&self, name: &str) -> String {
        let mut name = name.to_owned();
        while self.original.grammar.symbols.iter().any(|symbol| symbol.name == name) {
            name.push('_');
        }
        name
    }
}
