//! The runtime's tables for a lexer that does more than take the longest match.

use zubr_runtime::__private::{Code, Extensions, Keep, Listed, LookAhead, Numbers};

use super::contested;
use super::model::Lexer;
use crate::collections::{FastMap, Id};
use crate::grammar::Grammar;

/// `codes` has that of each lexical rule.
pub(super) fn tables(grammar: &Grammar, lexer: &Lexer, codes: &[usize]) -> Extensions {
    let (dfa, is_contextual) = (&lexer.dfa, grammar.settings.is_contextual);
    let unless_all_zero = |numbers: Vec<usize>| {
        if numbers.iter().all(|&it| it == 0) { Numbers::EMPTY } else { Numbers::pack(&numbers) }
    };
    let contested = match is_contextual {
        true => contested::table(grammar, dfa, &lexer.keywords, codes),
        false => Vec::new(),
    };
    let (list_starts, lists) = lists(grammar, lexer, codes);
    let layout = grammar.made_tokens.layout.iter();
    let layout = layout.flat_map(|it| it.own_tokens().into_iter().chain(it.brackets.clone()));
    let mut starts = dfa.starts.iter().flatten();
    let matches_at_end = starts.any(|&it| dfa.states[it].matches.iter().any(Option::is_some));
    Extensions {
        are_used: is_contextual
            || matches_at_end
            || lexer.may_give_back
            || grammar.made_tokens.layout.is_some()
            || lexer.look_aheads.iter().any(Option::is_some),
        is_contextual,
        contested: unless_all_zero(contested),
        list_starts: Numbers::pack(&list_starts),
        lists: Numbers::pack(&lists),
        look_aheads: unless_all_zero(
            lexer.look_aheads.iter().map(|it| it.map_or(0, LookAhead::encode)).collect(),
        ),
        part_starts: Numbers::pack(&dfa.part_starts.concat()),
        keeps: unless_all_zero(lexer.keeps.iter().map(|it| it.map_or(0, Keep::encode)).collect()),
        layout: unless_all_zero(layout.map(Id::index).collect()),
    }
}

/// Where the list for each state and context starts, and the lists. The first is the empty one.
fn lists(grammar: &Grammar, lexer: &Lexer, codes: &[usize]) -> (Vec<usize>, Vec<usize>) {
    let (mut starts, mut lists, mut known) = (Vec::new(), Vec::new(), FastMap::default());
    for list in lexer.dfa.states.iter().flat_map(|state| &state.lists) {
        starts.push(*known.entry(list).or_insert_with(|| {
            let start = lists.len();
            for &rule in list {
                let is_literal = !grammar.lexicon.rules[rule].is_pattern();
                let (code, may_be_keyword) = (Code::new(codes[rule]), lexer.hosts_keywords[rule]);
                lists.push(Listed { code, is_literal, may_be_keyword }.encode());
            }
            lists.push(0);
            start
        }));
    }
    (starts, lists)
}
