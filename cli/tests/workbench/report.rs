//! `zubr report`

use std::process::Command;

use crate::{Grammar, run};

/// An ambiguous grammar whose tokens would be markup, in HTML or in dot.
pub const MARKUP: &str = r#"%token N /[0-9&]+/
%%
e: e "</script><b>" e | N | "<!--" | '"' '\\' "\\N&lt;«data»";
"#;

const SUBJECTS: [&str; 5] = ["automaton", "items", "table", "lexer", "sizes"];

#[test]
fn views_as_text() {
    let grammar = Grammar::new("%token N /[0-9]+/\n%skip / /\n%% e: e '+' e | N;");
    let views =
        ["items", "table", "lexer"].map(|it| grammar.output(&format!("report --show {it}")));
    insta::assert_snapshot!(views.join("\n"));
}

#[test]
fn the_table_is_of_the_kind_that_is_asked_for() {
    let grammar = Grammar::textbook("lalr-not-slr");
    for (kind, states, conflicts) in
        [("lr0", 11, 1), ("slr", 11, 1), ("lalr", 11, 0), ("canonical-lr", 15, 0)]
    {
        let rows = &grammar.json(&format!("report --json --show table -D lr.type={kind}"))["rows"];
        assert_eq!(
            (rows.as_array().unwrap().len(), rows.to_string().matches('/').count()),
            (states, conflicts)
        );
    }
}

#[test]
fn no_step_of_packing_adds_cells() {
    let sizes = Grammar::read("example-lua/src/lua.y").json("report --json --show sizes");
    for table in [1, 2] {
        let cells = [0, 1, 2, 3]
            .map(|step| sizes["rows"][step][table].as_str().unwrap().parse::<usize>().unwrap());
        assert!(
            cells.is_sorted_by(|before, after| before >= after) && cells[3] < cells[0],
            "{cells:?}"
        );
    }
}

#[test]
fn the_page_is_self_contained_and_has_no_markup_from_the_grammar() {
    let page =
        Grammar::new(MARKUP).run("report --format html --input -", "1</script><b>2").success();
    for markup in ["<b>", "<!--", "src=", "<link", "url("] {
        assert!(!page.contains(markup), "{markup}");
    }
    assert_eq!(page.matches("</script>").count(), 3);
}

#[test]
#[ignore = "needs Graphviz"]
fn graphviz_accepts_every_dot_output() {
    let draw = |graph: &str| {
        let outcome = run(Command::new("dot").arg("-Tsvg"), graph);
        assert_eq!(outcome.stderr, "", "{graph}");
        outcome.success()
    };
    let markup = Grammar::new(MARKUP);
    for grammar in
        [&markup, &Grammar::textbook("ll1-regex"), &Grammar::read("example-json/src/json.y")]
    {
        for subject in SUBJECTS {
            let picture = draw(&grammar.output(&format!("report --format dot --show {subject}")));
            let has_tokens = grammar.text == MARKUP && subject != "sizes";
            assert_eq!(
                picture.contains("&lt;/script&gt;&lt;b&gt;") && picture.contains(r"\\N&amp;lt;"),
                has_tokens,
                "{subject}"
            );
        }
    }
    assert!(
        draw(&markup.parse("--format dot", "1</script><b>2</script><b>3")).contains("&lt;b&gt;")
    );
}
