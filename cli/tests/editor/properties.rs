//! What holds for every text: of its tree, of the edits of that, and of indenting.

use fastrand::Rng;
use zubr::internals::diagnostic::Diagnostics;
use zubr::internals::source::Source;
use zubr_cli::internals::{Language, View};
use zubr_runtime::{Edit, TextEdit};

use crate::{JSON, JSON_TEXT, LUA, LUA_TEXT, crlf};

/// It has `error` rules, a conflict, a mid-rule action, a list that recurs on the right, and modes.
const BLOCKS: &str = r#"
%token NAME /[a-z]+/
%skip /\s+/
%skip /#.*/
%more /</ -> push(quoted)
%mode quoted { %more /[^>]/  %token TEXT />/ -> pop }
%%
items: %empty | item ';' items;
item: sum | "begin" {} items "end" | error;
sum: sum '+' sum | NAME | TEXT | '(' sum ')';
"#;
const BLOCKS_TEXT: &str = "a + b + c; # 🦬\nbegin\n (<x\n y>\n + d);\n begin end;\nend;\n";
const PIECES: [&str; 16] = [
    "", "\n", "\r\n  ", "🦬", "(", ")", "{", "]", "\"", "end ", " do", ",", "--", "[[", "\u{feff}",
    "\0",
];

fn language(grammar: &str) -> Language {
    Language::new(&Source::new("g.y", grammar), &[], &mut Diagnostics::default()).unwrap()
}

fn languages() -> [(Language, String); 3] {
    let [lua, json] = [LUA, JSON].map(|path| language(&std::fs::read_to_string(path).unwrap()));
    [
        (lua, LUA_TEXT.to_owned()),
        (json, crlf(JSON_TEXT)),
        (language(BLOCKS), BLOCKS_TEXT.to_owned()),
    ]
}

fn damaged(text: &str, random: &mut Rng) -> String {
    let mut characters: Vec<char> = text.chars().collect();
    for _ in 0..random.usize(0..3) {
        let start = random.usize(0..=characters.len());
        let end = characters.len().min(start + random.usize(0..6));
        characters.splice(start..end, random.choice(PIECES).unwrap().chars());
    }
    characters.into_iter().collect()
}

fn assert_lossless(view: &View<'_>) {
    let leaves = view.nodes().filter(|&node| view.is_leaf(node));
    assert_eq!(leaves.map(|leaf| view.text_of(leaf)).collect::<String>(), view.text);
    for node in view.nodes().filter(|&node| !view.is_leaf(node)) {
        let children =
            view.tree.children(node).inspect(|&it| assert_eq!(view.tree.parent(it), Some(node)));
        assert_eq!(
            children.map(|child| view.text_of(child)).collect::<String>(),
            view.text_of(node)
        );
    }
    let has_error = view.nodes().any(|node| view.tree.is_error(node));
    assert_eq!(has_error, !view.errors.is_empty(), "{:?}", view.text);
}

fn assert_indents_once(view: &View<'_>) {
    let edits = view.indent("  ", 0..usize::MAX, None);
    assert!(edits.is_some() || !view.errors.is_empty());
    let once = TextEdit::apply(&edits.unwrap_or_default(), view.text);
    let lines = |text: &str| {
        text.split('\n')
            .map(|it| it.trim_start_matches([' ', '\t', '\u{feff}']).to_owned())
            .collect::<Vec<_>>()
    };
    assert_eq!(lines(&once), lines(view.text));
    let parsed = view.language.parse(&once);
    assert_eq!(
        view.language.view(&once, &parsed).indent("  ", 0..usize::MAX, None).unwrap_or_default(),
        [],
        "{once:?}"
    );
}

#[test]
fn a_tree_has_all_its_text_and_indenting_twice_changes_nothing_more() {
    for (language, sample) in languages() {
        for seed in 0..150 {
            let random = &mut Rng::with_seed(seed);
            let text = damaged(&sample, random);
            let parsed = language.parse(&text);
            let view = language.view(&text, &parsed);
            assert_lossless(&view);
            assert_indents_once(&view);
            let offset = random.choice(text.char_indices().collect::<Vec<_>>()).unwrap().0;
            assert!(view.tree.span(view.tree.leaf_at(offset).unwrap()).range().contains(&offset));
            assert!(view.completions(offset).0 <= offset);
            assert!(view.highlights().is_sorted_by(|one, next| one.0.end <= next.0.start));
            assert!(view.outline().iter().all(|it| it.span.cover(it.name_span) == it.span));
        }
    }
}

/// A line for each node but trivia, and nothing of what is in a hole.
fn shape(view: &View<'_>, is_hole: impl Fn(usize) -> bool) -> Vec<String> {
    let mut lines = Vec::new();
    for node in view.nodes().filter(|&node| !view.tree.ancestors(node).skip(1).any(&is_hole)) {
        let depth = view.tree.ancestors(node).count();
        if !view.is_leaf(node) || view.is_token(node) {
            let text = if view.is_leaf(node) && !is_hole(node) { view.text_of(node) } else { "" };
            lines.push(format!("{depth} {} {text}", view.name_of(node)));
        }
    }
    lines
}

fn tokens<'a>(view: &View<'a>, nodes: impl Iterator<Item = usize>) -> Vec<&'a str> {
    nodes.filter(|&node| view.is_token(node)).map(|node| view.text_of(node)).collect()
}

/// Each edit goes on from the last, so the texts are random sentences.
#[test]
fn each_accepted_edit_reparses_to_the_edited_tree() {
    for (language, sample) in languages() {
        let (mut text, mut accepted, random) = (sample.clone(), [0; 5], &mut Rng::with_seed(1));
        for step in 0..1500 {
            if step % 100 == 0 {
                text.clone_from(&sample);
            }
            let parsed = language.parse(&text);
            let old = language.view(&text, &parsed);
            let (node, kind) = (random.usize(..=old.tree.root()), random.usize(0..5));
            let rules: Vec<_> = language.alternatives(old.tree.kind(node)).map(|it| it.0).collect();
            let (alternative, word) = (
                random.usize(0..=rules.len()),
                random.choice(["y", "7", "\"🦬\"", "end", "a b"]).unwrap(),
            );
            let edit = [
                Edit::Delete,
                Edit::InsertBefore(None),
                Edit::InsertAfter(None),
                Edit::Replace(alternative),
                Edit::SetText(word),
            ][kind];
            let Ok(edits) = old.edit(node, edit) else { continue };
            accepted[kind] += 1;
            let new_text = TextEdit::apply(&edits, &text);
            let reparsed = language.parse(&new_text);
            let new = language.view(&new_text, &reparsed);
            assert!(new.errors.is_empty(), "{new_text}");
            assert_lossless(&new);

            let first = *old.tree.subtree(node).start();
            let [before, own, after] = [0..first, first..node + 1, node + 1..old.tree.root() + 1]
                .map(|it| tokens(&old, it));
            let all = tokens(&new, new.nodes());
            match edit {
                Edit::Delete => {
                    let without = |left: usize, right: usize| {
                        [
                            &before[..before.len().saturating_sub(left)],
                            &after[right.min(after.len())..],
                        ]
                        .concat()
                    };
                    assert!(
                        [without(0, 0), without(1, 0), without(0, 1)].contains(&all),
                        "{text} became {new_text}"
                    );
                }
                Edit::InsertBefore(_) => {
                    assert!(all.starts_with(&before) && all.ends_with(&[own, after].concat()))
                }
                Edit::InsertAfter(_) => {
                    assert!(all.starts_with(&[before, own].concat()) && all.ends_with(&after))
                }
                _ => {
                    let is_kept =
                        |view: &View<'_>, it: usize| !view.is_leaf(it) || view.is_token(it);
                    let earlier = old.nodes().take_while(|&it| it != node);
                    let place = earlier.filter(|&it| is_kept(&old, it)).count();
                    let twin = new.nodes().filter(|&it| is_kept(&new, it)).nth(place).unwrap();
                    assert_eq!(shape(&old, |it| it == node), shape(&new, |it| it == twin));
                    assert_eq!(new.tree.rule(twin), rules.get(alternative).copied());
                    assert!(!new.is_leaf(twin) || new.text_of(twin) == word);
                }
            }
            text = new_text;
        }
        assert!(accepted.iter().all(|&count| count > 0), "{accepted:?}");
    }
}

#[test]
#[ignore = "needs the Lua files of nmap-common"]
fn real_lua_is_lossless_and_indents_once() {
    let ([(lua, _), ..], mut count) = (languages(), 0);
    for entry in std::fs::read_dir("/usr/share/nmap/nselib").unwrap() {
        let path = entry.unwrap().path();
        if path.extension().is_some_and(|extension| extension == "lua") {
            let text = std::fs::read_to_string(path).unwrap();
            let parsed = lua.parse(&text);
            // Only an action can find the end of a long bracket of so high a level.
            assert_eq!(parsed.errors.is_empty(), !text.contains("[==="));
            let view = lua.view(&text, &parsed);
            let leaves = view.nodes().filter(|&node| view.is_leaf(node));
            assert_eq!(leaves.map(|leaf| view.text_of(leaf)).collect::<String>(), text);
            assert_indents_once(&view);
            count += 1;
        }
    }
    assert!(count > 100);
}
