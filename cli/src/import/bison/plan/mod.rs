//! Decides for each flex rule where it applies, what it matches and what it does.
//!
//! | Module | Job |
//! |---|---|
//! | `code` | Gathers the C of both files. |
//! | `variables` | Chooses the variables whose values can be told by the mode. |
//! | `modes` | Makes modes of start conditions and those values. |
//! | `stack` | Makes two changes of mode one, where that can be. |
//! | `outside` | The code that is no rule's: before the first rule, and in the grammar. |

mod code;
mod modes;
mod outside;
mod stack;
mod variables;

use std::cell::OnceCell;
use std::collections::{BTreeMap, BTreeSet, HashMap};

use zubr::internals::source::Source;

pub use modes::Mode;
pub use outside::Outside;

use super::c::Token;
use super::effect::{Effect, Memory, Outcome};
use super::eval::{Behaviour, Case, Evaluator, Situation};
use super::flex::{File, Item, Rule};
use super::language::Language;
use super::original::Original;
use super::pattern::{Pattern, Patterns};
use super::vocabulary::Vocabulary;
use variables::Followed;

/// Indices of modes, or of start conditions.
pub type Modes = BTreeSet<usize>;

pub struct Plan<'a> {
    pub rules: Vec<Planned<'a>>,
    /// One for each start condition, and then more for the values of variables.
    pub modes: Vec<Mode>,
    pub start: usize,
    /// The modes that some rule or action leads to.
    pub entered: Modes,
    pub outside: Outside,
    /// The parser does not call flex's function, but one that stands between them.
    pub has_own_yylex: bool,
    /// The lexer's code outside its rules, with its headers.
    pub code: Vec<Token>,
}

pub struct Planned<'a> {
    pub offset: usize,
    pub written: &'a Rule<'a>,
    pub conditions: Modes,
    /// `None` is `<<EOF>>`. The error says why the rule is not carried over.
    pub pattern: Result<Option<Pattern>, String>,
    /// That of its pattern, once it is asked for.
    pub language: OnceCell<Option<Language>>,
    /// What it does in which modes.
    pub variants: Vec<(Modes, Vec<Case>)>,
    /// What else it may do, and on what that depends.
    pub alternatives: BTreeSet<(Effect, Token)>,
    pub doubts: BTreeSet<String>,
    pub reads_start_of_text: bool,
    pub is_token_guessed: bool,
    pub action: code::Action,
}

impl Planned<'_> {
    pub fn pattern(&self) -> Option<&Pattern> {
        self.pattern.as_ref().ok()?.as_ref()
    }

    pub fn effects(&self) -> impl Iterator<Item = &Effect> {
        let cases = self.variants.iter().flat_map(|(_, cases)| cases);
        cases.flat_map(|case| &case.endings).map(|(_, effect)| effect)
    }

    pub fn may_give(&self, outcome: Outcome) -> bool {
        self.effects().any(|effect| effect.outcome == outcome)
    }
}

/// Evaluates a rule again only where something is different that its action reads.
struct Behaviours<'a> {
    evaluator: &'a Evaluator<'a>,
    known: HashMap<(usize, Option<usize>, Memory), Behaviour>,
}

impl Behaviours<'_> {
    fn of(
        &mut self,
        index: usize,
        rule: &Planned<'_>,
        condition: usize,
        memory: Memory,
    ) -> &Behaviour {
        let mut key = (index, None, memory);
        if !self.known.contains_key(&key) {
            key.1 = Some(condition);
        }
        if !self.known.contains_key(&key) {
            let pattern = rule.pattern().map(|it| &it.body);
            let (condition, memory) = (key.1, key.2.clone());
            let is_for_names = rule.pattern().is_some_and(Pattern::is_for_names);
            let situation = Situation {
                pattern,
                is_at_end: pattern.is_none(),
                is_for_names,
                condition,
                memory,
            };
            let behaviour = self.evaluator.evaluate(index, &situation);
            key.1 = condition.filter(|_| behaviour.usage.reads_condition);
            self.known.insert(key.clone(), behaviour);
        }
        &self.known[&key]
    }
}

pub fn plan<'a>(
    source: &Source,
    file: &'a File<'a>,
    original: &Original<'_>,
    vocabulary: &Vocabulary<'_>,
    patterns: &mut Patterns<'_>,
) -> Plan<'a> {
    let code = code::gather(source, file, original, vocabulary);
    let mut rules = read_rules(file, patterns, code.actions);
    let mut evaluator = Evaluator::new(&code.program, vocabulary, code.bodies);
    let mut outside = Outside::evaluate(&mut evaluator, rules.len(), &code.rule_actions);
    let mut behaviours = Behaviours { evaluator: &evaluator, known: HashMap::new() };

    let count = file.conditions.len();
    let mut followed = Followed::choose(&rules, count, &outside, &mut behaviours);
    let mut layout = loop {
        match modes::lay_out(&rules, count, &outside, &followed, &mut behaviours) {
            Some(layout) => break layout,
            None => followed.give_some_up(),
        }
    };
    stack::drop_needless_pushes(&mut layout);
    for (rule, by_mode) in rules.iter_mut().zip(layout.behaviours) {
        adopt(rule, by_mode);
    }
    outside.parser_changes = layout.parser_changes;
    let (modes, start, entered) = (layout.modes, layout.start, layout.entered);
    let has_own_yylex = code.program.function("yylex", 0).is_some_and(|it| it.is_own);
    Plan { rules, modes, start, entered, outside, has_own_yylex, code: code.around_rules }
}

fn adopt(rule: &mut Planned<'_>, by_mode: BTreeMap<usize, Behaviour>) {
    for (mode, behaviour) in by_mode {
        rule.doubts.extend(behaviour.doubts);
        rule.alternatives.extend(behaviour.alternatives);
        rule.reads_start_of_text |= behaviour.usage.reads_start_of_text;
        rule.is_token_guessed |= behaviour.is_token_guessed;
        match rule.variants.iter_mut().find(|(_, cases)| *cases == behaviour.cases) {
            Some((modes, _)) => _ = modes.insert(mode),
            None => rule.variants.push((Modes::from([mode]), behaviour.cases)),
        }
    }
}

fn read_rules<'a>(
    file: &'a File<'a>,
    patterns: &mut Patterns<'_>,
    actions: Vec<code::Action>,
) -> Vec<Planned<'a>> {
    let all = file.items.iter().filter_map(|(offset, item)| match item {
        Item::Rule(rule) => Some((*offset, rule)),
        _ => None,
    });
    let (mut rules, mut ended) = (Vec::new(), Modes::new());
    for ((offset, written), action) in all.zip(actions) {
        let is_declared = |name: &str| name == "*" || file.conditions.iter().any(|it| it.0 == name);
        let mut conditions = conditions(file, written);
        let pattern = match written.conditions.iter().find(|name| !is_declared(name)) {
            Some(name) => Err(format!("the start condition `{name}` is not declared")),
            None if written.pattern != "<<EOF>>" => {
                patterns.rule(written.pattern, file.ignores_case).map(Some)
            }
            None => {
                // Without a condition it is for all that have no such rule yet, exclusive ones too.
                if written.conditions.is_empty() {
                    conditions = (0..file.conditions.len()).collect();
                }
                conditions.retain(|&condition| ended.insert(condition));
                Ok(None)
            }
        };
        if pattern.is_err() {
            conditions.clear();
        }
        let (language, variants, alternatives) = Default::default();
        let (doubts, reads_start_of_text, is_token_guessed) = (action.doubts.clone(), false, false);
        rules.push(Planned {
            offset,
            written,
            conditions,
            pattern,
            language,
            variants,
            alternatives,
            doubts,
            reads_start_of_text,
            is_token_guessed,
            action,
        });
    }
    rules
}

fn conditions(file: &File<'_>, rule: &Rule<'_>) -> Modes {
    let applies = |&condition: &usize| match file.conditions[condition] {
        (_, is_exclusive) if rule.conditions.is_empty() => !is_exclusive,
        (name, _) => rule.conditions.contains(&name) || rule.conditions.contains(&"*"),
    };
    (0..file.conditions.len()).filter(applies).collect()
}
