//! The automaton to the tables that the runtime reads.
//!
//! | Module | Job |
//! |---|---|
//! | `targets` | Leaves out the states that can only reduce, and numbers the rest. |
//! | `needless` | Finds the conflicts at which `fallback` mode need not fork. |
//! | `shortcuts` | Leads shifts and gotos past unit rules that do nothing. |
//! | `followers` | Finds the tokens that are sure to be shifted after a nonterminal. |
//! | `rules` | What trees and traces need to know of the rules. |
//! | `guide`, `roles` | What errors and repairs need to know of the states, and of the tokens. |
//! | `pack` | Lays rows out in memory. |
//! | `indices` | Converts between the generator's numbers and the runtime's. |
//!
//! None of this changes what the parser does: it shifts, reduces and fails as Bison's would.

mod followers;
mod guide;
mod indices;
mod needless;
mod pack;
mod roles;
mod rules;
mod shortcuts;
mod targets;

pub use indices::Convert;
use std::borrow::Cow;
use zubr_runtime::__private::{Action, Features, Legend, Moves, Numbers, Tables};

pub use pack::{Layout, Row, Sizes};
pub use rules::{legend, right_sides};
use targets::{KeptState, Numbering, Plan, Target};

use crate::automaton::{Automaton, StateId};
use crate::collections::{Id, SortedSet};
use crate::grammar::{ConflictMode, Grammar, Origin, RuleId, SymbolId, analysis};
use crate::messages::Message;
use crate::values::RecoveryNeeds;

/// What depends on who runs the tables.
#[derive(Clone, Copy)]
pub struct Options<'a> {
    /// Whether a reduction by a unit rule may be left out.
    pub does_nothing: &'a dyn Fn(RuleId) -> bool,
    /// Whether `%?{ … }` can be asked.
    pub has_predicates: bool,
    /// Whether `YYACCEPT!` can be used.
    pub accepts_early: bool,
    pub has_trees: bool,
    /// A trace shows each reduction, and forks even where yacc's choice is known to be enough.
    pub traces: bool,
    pub messages: &'a [Message],
    pub recovery: &'a RecoveryNeeds,
}

impl Options<'_> {
    /// For a parser that builds a tree and runs no code.
    pub const TREE: Self = Self {
        does_nothing: &|_| false,
        has_predicates: false,
        accepts_early: false,
        has_trees: true,
        traces: false,
        messages: &[],
        recovery: &RecoveryNeeds::NONE,
    };
}

pub struct Built {
    pub tables: Tables,
    /// Those of the action and the goto table, at each step of packing.
    pub sizes: [Sizes; 2],
    /// For each nonterminal, the rules of which one is always reduced right after it. Empty if
    /// there are none, or if the parser can fork: a fork plans each reduction apart.
    pub forced_rules: Vec<Vec<RuleId>>,
    /// What a trace needs, if one was asked for.
    pub legend: Option<Legend>,
}

pub fn build(grammar: &Grammar, automaton: &Automaton, options: Options<'_>) -> Built {
    let mut features = features(grammar, options);
    let may_skip_forks = grammar.settings.conflict_mode == ConflictMode::Fallback
        && !(options.traces || features.predicates || features.loops);
    let is_needless = if may_skip_forks { needless::find(grammar, automaton) } else { Vec::new() };
    let mut plan = Plan::new(grammar, automaton, &is_needless);
    features.lookaheads = plan.states.iter().any(KeptState::reduces_on_lookahead);
    features.retraceable = grammar.lexicon.has_lexer
        && plan.conflicts.is_empty()
        && !(options.recovery.steers_input || features.loops)
        && grammar.own_rules().iter().all(|rule| !rule.right.contains(&SymbolId::END))
        && !grammar.has_stand_ins();
    let asks_ahead = features.lookahead_correction || features.contextual;
    let probes = features.lookaheads && (!features.error_rules || asks_ahead) && !features.loops;
    let sure_followers = if probes { followers::table(grammar, &plan) } else { Numbers::EMPTY };
    let facts = guide::Facts::new(grammar, automaton, options.messages);
    // Recovery from a gap looks for these states on the stack.
    let must_be_entered = |state: StateId| features.gaps && facts.is_in_list(state);
    let shortcuts = if features.cycles {
        None
    } else {
        shortcuts::find(grammar, &mut plan, options.does_nothing, &must_be_entered)
    };
    // Trees, traces and forks need every reduction. Without them, the shortcuts are all there is.
    let is_plain = !options.has_trees && !options.traces;
    let (plan, shortcuts) = match shortcuts {
        Some(short) if is_plain && plan.conflicts.is_empty() => (short, None),
        shortcuts => (plan, shortcuts),
    };
    let numbering = plan.numbering();
    let (row_count, rule_count) = (numbering.row_count, grammar.rules.len());
    let encode = |action: Action| action.encode(row_count, rule_count);
    let (moves, sizes) = moves(grammar, &plan, &numbering);

    let pack =
        |numbers: &mut dyn Iterator<Item = usize>| Numbers::pack(&numbers.collect::<Vec<_>>());
    let unless_all_zero = |numbers: Numbers| {
        if numbers.bytes.iter().all(|&byte| byte == 0) { Numbers::EMPTY } else { numbers }
    };
    let productions = || grammar.rules.ids().map(|rule| grammar.production_of(rule));
    let mergers: Vec<&str> = productions()
        .filter_map(|production| Some(production.merge.as_ref()?.value.as_str()))
        .collect();
    let merger = |name: &str| 1 + mergers.iter().position(|&other| other == name).unwrap_or(0);
    let last_symbols =
        grammar.rules.iter().map(|rule| rule.right.last().map_or(0, |symbol| symbol.index()));
    let (names, name_ends) = names(grammar, options.has_trees || features.strict_ambiguity);
    let tables = Tables {
        terminal_count: grammar.terminal_count,
        lookahead_row_count: numbering.lookahead_row_count,
        row_count,
        rule_count,
        starts: pack(&mut plan.starts.iter().map(|&start| numbering.number(start))),
        moves,
        shortcuts: shortcuts.as_ref().map(|short| self::moves(grammar, short, &numbering).0),
        conflicts: pack(&mut plan.conflicts.iter().map(|cell| encode(cell.action(&numbering)))),
        needless: if options.has_trees { needless(&plan, &numbering) } else { Numbers::EMPTY },
        sure_followers,
        rule_lengths: pack(&mut grammar.rules.iter().map(|rule| rule.right.len())),
        rule_lefts: pack(
            &mut grammar.rules.iter().map(|rule| rule.left.index() - grammar.terminal_count),
        ),
        tree_rules: if options.has_trees { rules::tree_rules(grammar) } else { None },
        dynamic_precedences: unless_all_zero(pack(
            &mut productions().map(|it| it.dynamic_precedence.as_ref().map_or(0, |it| it.value)),
        )),
        mergers: unless_all_zero(pack(
            &mut productions().map(|it| it.merge.as_ref().map_or(0, |it| merger(&it.value))),
        )),
        accessing_symbols: pack(
            &mut numbering
                .order
                .iter()
                .map(|&state| plan.states[state].symbol.index())
                .chain(last_symbols),
        ),
        fallbacks: unless_all_zero(pack(
            &mut grammar.terminals().map(|it| grammar.symbols[it].fallback.map_or(0, Id::index)),
        )),
        wildcard: grammar.made_tokens.wildcard.map(Convert::convert),
        names: Cow::Owned(names),
        name_ends,
        guide: facts.into_guide(&plan, &numbering, &options.recovery.replacements),
        features,
        max_depth: grammar.settings.max_depth,
        max_errors: grammar.settings.max_errors,
        max_fork_steps: grammar.settings.max_fork_steps,
    };
    let mut forced_rules = vec![Vec::new(); plan.gotos.len()];
    if plan.conflicts.is_empty() && !features.cycles && !options.traces {
        forced_rules =
            shortcuts.as_ref().unwrap_or(&plan).gotos.iter().map(|it| forced(it)).collect();
    }
    let legend = options.traces.then(|| legend(grammar, automaton));
    Built { tables, sizes, forced_rules, legend }
}

fn needless(plan: &Plan, numbering: &Numbering) -> Numbers {
    // They are sorted, since the states that need a lookahead keep their order.
    let mut triples = Vec::new();
    for &(state, token, rule) in &plan.needless {
        triples.extend([numbering.number(Target::State(state)), token.index(), rule.index()]);
    }
    Numbers::pack(&triples)
}

/// The rules that a nonterminal's gotos lead to, unless one of them leads to a state with a choice.
fn forced(gotos: &[(usize, Target)]) -> Vec<RuleId> {
    let mut rules = SortedSet::new();
    for &(_, target) in gotos {
        let Target::Rule(rule) = target else { return Vec::new() };
        rules.insert(rule);
    }
    rules.into_iter().collect()
}

fn moves(grammar: &Grammar, plan: &Plan, numbering: &Numbering) -> (Moves, [Sizes; 2]) {
    let encode = |action: Action| action.encode(numbering.row_count, grammar.rules.len());
    let mut action_rows: Vec<Row> =
        numbering.order.iter().map(|&state| plan.states[state].row(numbering, encode)).collect();
    let columns = pack::merge_columns(&mut action_rows, grammar.terminal_count);
    let column_count = columns.iter().max().map_or(grammar.terminal_count, |last| last + 1);
    let (actions, action_sizes) = pack::matrix(&action_rows, column_count);

    let goto_row = |gotos: &Vec<(usize, Target)>| {
        let cells = gotos.iter().map(|&(state, target)| {
            (numbering.number(Target::State(state)), numbering.number(target))
        });
        Row::with_commonest_default(cells.collect())
    };
    let goto_rows: Vec<Row> = plan.gotos.iter().map(goto_row).collect();
    let (gotos, goto_sizes) = pack::matrix(&goto_rows, numbering.row_count);
    (Moves { columns: Numbers::pack(&columns), actions, gotos }, [action_sizes, goto_sizes])
}

/// All but `lookaheads` and `retraceable`, which depend on the states.
fn features(grammar: &Grammar, options: Options<'_>) -> Features {
    let rules = grammar.own_rules();
    // A rule can shift the end of the input, which then comes again.
    let vanishing =
        analysis::deriving(grammar.symbols.len(), rules, |symbol| symbol == SymbolId::END);
    let is_glr = grammar.settings.conflict_mode == ConflictMode::Glr;
    let cycles = !analysis::cyclic(grammar, &vanishing).is_empty();
    let contextual = grammar.settings.is_contextual && grammar.lexicon.has_lexer;
    Features {
        lookaheads: false,
        retraceable: false,
        empty_rules: rules.iter().any(|rule| rule.right.is_empty()),
        error_rules: grammar.has_error_rules(),
        end_rules: !options.accepts_early
            && rules.iter().any(|it| it.right.contains(&SymbolId::END)),
        cycles,
        loops: cycles || analysis::has_hidden_left_recursion(grammar, &vanishing),
        predicates: options.has_predicates,
        strict_ambiguity: is_glr,
        merges: is_glr && grammar.productions.iter().any(|production| production.merge.is_some()),
        markers: grammar.has_markers(),
        lookahead_recovery: grammar.settings.recovers_by_lookahead,
        reduced_expectations: grammar.settings.expects_after_reductions,
        contextual,
        lookahead_correction: grammar.settings.checks_lookahead,
        error_values: options.recovery.error_values,
        nested_errors: options.recovery.nested_errors,
        gaps: options.recovery.gaps,
        feedback: options.recovery.feedback || contextual || grammar.made_tokens.layout.is_some(),
    }
}

fn names(grammar: &Grammar, with_nonterminals: bool) -> (String, Numbers) {
    let (mut names, mut ends) = (String::new(), Vec::new());
    for (id, symbol) in grammar.symbols.entries() {
        match symbol.origin {
            _ if grammar.is_terminal(id) => names += &grammar.display_name(id),
            _ if !with_nonterminals => break,
            Origin::MidRule => {}
            _ => names += &symbol.name,
        }
        ends.push(names.len());
    }
    (names, Numbers::pack(&ends))
}
