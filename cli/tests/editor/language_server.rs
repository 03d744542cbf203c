//! `zubr lsp --grammar`, on Lua and JSON with emoji and CRLF.

use serde_json::{Value, json};

use crate::client::{Client, assert_has, items};
use crate::{JSON, JSON_TEXT, LUA, LUA_TEXT, crlf, flattened};

fn lua() -> Client {
    Client::editing(Some(LUA), &crlf(LUA_TEXT))
}

fn json() -> Client {
    Client::editing(Some(JSON), &crlf(JSON_TEXT))
}

#[test]
fn diagnostics_follow_changes_and_go_on_after_an_error() {
    let lua_changes = [("'🦬', name", "'🦬', = name"), ("until n", "until n ]")];
    let json_changes = [("[1, true", "[1, : true"), ("null", "null }")];
    for (mut client, changes, culprits) in
        [(lua(), lua_changes, ["=", "]"]), (json(), json_changes, [":", "}"])]
    {
        assert_eq!(client.diagnostics(), []);
        changes.iter().for_each(|(old, new)| client.replace(old, new));
        assert_eq!(client.diagnostics().iter().map(|it| &it.0).collect::<Vec<_>>(), culprits);
        changes.iter().for_each(|(old, new)| client.replace(new, old));
        assert_eq!(client.diagnostics(), []);
    }
}

#[test]
fn a_diagnostic_points_at_what_is_still_open() {
    let mut client = Client::editing(Some(JSON), "{\"🦬\": [1, 2}");
    let published = client.wait_for("textDocument/publishDiagnostics", |_| true);
    let diagnostic = &published["diagnostics"][0];
    assert_eq!(diagnostic["message"], "missing ']' before '}'\nexpected ',' or ']'");
    let related = &diagnostic["relatedInformation"][0];
    assert_eq!(related["message"], "this '[' is still open");
    assert_eq!(related["location"]["range"]["start"], client.place("["));
}

#[test]
fn semantic_tokens_come_from_defaults_and_hints() {
    let mut client = lua();
    client.replace("local function greet", "function herd.greet");
    let by_default = [
        "comment --[[ 🦬",
        "comment    herd ]]",
        "keyword then",
        "string '🦬'",
        "operator ==",
        "number 1",
        "variable print",
    ];
    assert_has(&client.all_classes(), &by_default);
    assert_has(&client.all_classes(), &["function herd", "function greet", "parameter name"]);

    let mut client = json();
    assert_eq!(
        client.all_classes(),
        ["string \"🦬\"", "number 1", "keyword true", "string \"herd\"", "keyword null"]
    );
    let range = json!({ "start": client.place("1"), "end": client.place("true‸") });
    let tokens = client.try_at("semanticTokens/range", "", json!({ "range": range })).unwrap();
    assert_eq!(client.classes(&tokens), ["number 1", "keyword true"]);
}

#[test]
fn pairs_and_comments_fold() {
    let folds = |mut client: Client| {
        let lines = |fold: &Value| ["startLine", "endLine"].map(|it| fold[it].as_u64().unwrap());
        items(&client.at("foldingRange", "")).map(lines).collect::<Vec<_>>()
    };
    assert_eq!(folds(lua()), [[0, 1], [2, 17], [3, 16], [8, 15], [8, 10], [11, 15], [12, 14]]);
    assert_eq!(folds(json()), [[0, 4], [2, 3]]);
}

#[test]
fn a_selection_grows_by_nonterminal() {
    let cases = [
        (lua(), "'🦬', na‸me", ["name", "'🦬', name", "('🦬', name)", "print('🦬', name)"]),
        (json(), "tr‸ue", ["true", "1, true", "[1, true]", "\"🦬\": [1, true]"]),
    ];
    for (mut client, place, expected) in cases {
        let reply = client.at("selectionRange", place);
        let chain = std::iter::successors(Some(&reply[0]), |it| it.get("parent"));
        let texts: Vec<&str> = chain.map(|it| client.slice(&it["range"])).collect();
        assert_eq!(texts[..4], expected);
        assert_eq!(texts.last(), Some(&client.text.as_str()));
    }
}

#[test]
fn paired_tokens_know_their_partners() {
    let lua_pairs = [
        ("local ‸function", "\nend‸"),
        ("‸if", "end)\r\n  end‸"),
        ("‸repeat", "until‸"),
        ("print‸(", "', name)‸"),
    ];
    for (mut client, pairs) in
        [(lua(), &lua_pairs[..]), (json(), &[(r#"herd": ‸["#, "  ]‸"), ("‸{", "}‸")])]
    {
        for (opener, closer) in pairs {
            assert_eq!(client.at("zubr/partner", opener)["end"], client.place(closer));
            assert_eq!(client.at("zubr/partner", closer)["start"], client.place(opener));
            assert_eq!(items(&client.at("documentHighlight", opener)).len(), 2);
        }
        assert_eq!(client.at("zubr/partner", "‸,"), Value::Null);
    }
}

#[test]
fn a_document_and_a_range_are_indented() {
    for (grammar, text, line) in
        [(LUA, crlf(LUA_TEXT), "      2,"), (JSON, crlf(JSON_TEXT), "    null")]
    {
        let mut client = Client::editing(Some(grammar), &flattened(&text));
        let edits = client.at("formatting", "");
        assert_eq!(client.edited(&edits), text);
        let edits = client.at("rangeFormatting", line.trim());
        assert_eq!(client.edited(&edits), client.text.replace(line.trim(), line));
    }
}

#[test]
fn lines_are_indented_while_they_are_typed() {
    let cases = [
        (LUA, "if '🦬' then\n‸", "if '🦬' then\n  "),
        (LUA, "do\n  f('🦬')\n‸\nend", "do\n  f('🦬')\n  \nend"),
        (LUA, "do\n  f('🦬')\n  end‸", "do\n  f('🦬')\nend"),
        (JSON, "{\"🦬\": [\n‸\n]}", "{\"🦬\": [\n  \n]}"),
        (JSON, "[\n  \"🦬\"\n  ]‸", "[\n  \"🦬\"\n]"),
    ];
    for (grammar, typed, expected) in cases {
        let mut client = Client::editing(Some(grammar), &crlf(&typed.replace('‸', "")));
        let edits = client.at("onTypeFormatting", &crlf(typed));
        assert_eq!(client.edited(&edits), crlf(expected));
    }
}

#[test]
fn the_outline_nests() {
    for (mut client, names) in [(lua(), ["greet", "}, function()"]), (json(), ["{", "\"herd\": ["])]
    {
        let outline = client.at("documentSymbol", "");
        assert_eq!(items(&outline).len(), 1);
        assert_eq!([&outline[0]["name"], &outline[0]["children"][0]["name"]], names);
    }
}

#[test]
fn completion_offers_what_can_come_next() {
    let mut client = lua();
    assert_eq!(client.labels("local fu‸nction"), ["name", "function"]);
    let labels = client.labels("== '🦬' ‸");
    assert_has(&labels, &["then", "and", ".."]);
    assert!(!labels.contains(&"end".to_owned()));
    assert!(client.labels("-- o‸ne").is_empty());
    client.replace("'🦬', name", "'🦬', = name");
    assert_has(&client.labels("      ‸until"), &["until"]);

    let mut client = json();
    assert_eq!(client.labels("\"🦬\"‸"), [":"]);
    assert_eq!(client.labels("true],‸"), ["string"]);
}

#[test]
fn motions_go_from_token_to_token() {
    let cases = [
        (lua(), "1‸, -- one", "2", "1"),
        (lua(), "print(‸'", ",", "("),
        (json(), "\"🦬\"‸:", "[", "\"🦬\""),
    ];
    for (mut client, place, next, previous) in cases {
        let ranges =
            ["zubr/nextToken", "zubr/previousToken"].map(|method| client.at(method, place));
        assert_eq!(ranges.each_ref().map(|range| client.slice(range)), [next, previous]);
        assert_eq!(client.at("zubr/previousToken", ""), Value::Null);
    }
}

#[test]
fn the_tree_at_the_cursor_is_shown() {
    for (mut client, place, last) in [
        (lua(), "== ‸'🦬'", ["expression: STRING", "STRING \"'🦬'\""]),
        (json(), "‸1", ["value: NUMBER", "NUMBER \"1\""]),
    ] {
        let tree = client.at("zubr/tree", place).as_str().unwrap().to_owned();
        assert!(tree.lines().map(str::trim).collect::<Vec<_>>().ends_with(&last), "{tree}");
        assert!(client.at("hover", place)["contents"]["value"].as_str().unwrap().contains(&tree));
    }
}

#[test]
fn tree_edits_are_code_actions() {
    let lua_cases = [
        ("'🦬', ‸name", "Delete expression", "'🦬', name", "'🦬'"),
        ("‸2,", "Insert field before", "2,", "nil,\r\n      2,"),
        ("until ‸n", "Replace expression with table", "until n", "until { }"),
        (
            "‸repeat",
            "Replace action with \"break\"",
            "repeat\r\n        n = n +\r\n          1\r\n      until n",
            "break",
        ),
    ];
    let json_cases = [
        ("‸1", "Delete value", "1, ", ""),
        ("‸true", "Insert value after", "true", "true, null"),
        ("‸true", "Replace value with STRING", "true", "\"\""),
    ];
    for (mut client, cases) in [(lua(), &lua_cases[..]), (json(), &json_cases)] {
        for (place, title, old, new) in cases {
            let expected = client.text.replacen(old, new, 1);
            assert_eq!(
                client.after_action(place, title),
                Some(expected),
                "{title}: {}",
                client.at("codeAction", place)
            );
        }
    }
    let mut client = Client::editing(Some(LUA), "return 1 * 2");
    assert!(
        client.after_action("‸2", "Replace expression with expression '^' expression").is_some()
    );
    assert_eq!(
        client.after_action("‸2", "Replace expression with expression '+' expression"),
        None
    );
    assert_eq!(
        client.after_action("‸2", "Insert expression after"),
        Some("return 1 * 2, nil".to_owned())
    );
}

#[test]
fn renaming_changes_a_token_but_not_its_kind() {
    for (mut client, old, new, refused) in
        [(lua(), "print", "show", "end"), (json(), "\"🦬\"", "\"🐄\"", "1")]
    {
        let range = client.at("prepareRename", old);
        assert_eq!(client.slice(&range), old);
        assert_eq!(client.renamed(old, new), Ok(client.text.replace(old, new)));
        assert_eq!(
            client.renamed(old, refused).unwrap_err(),
            "the grammar does not allow the edit"
        );
    }
}

#[test]
fn a_changed_grammar_is_loaded_and_a_broken_one_is_not() {
    let directory = tempfile::tempdir().unwrap();
    let path = directory.path().join("g.y");
    let save = |rules: &str| {
        zubr::internals::files::write(&path, format!("%skip / /\n%%\n{rules}")).unwrap()
    };
    save("s: \"one\";");
    let mut client = Client::editing(path.to_str(), "one two");
    assert_ne!(client.diagnostics(), []);
    save("s: \"one\" \"two\";");
    assert_eq!(client.diagnostics(), []);
    save("s: missing;");
    let shown = client.wait_for("window/showMessage", |_| true);
    assert!(shown["message"].as_str().unwrap().ends_with("g.y:3: undefined symbol `missing`"));
    assert_eq!(client.all_classes(), ["keyword one", "keyword two"]);
}

#[test]
fn deep_nesting_overflows_no_stack() {
    let mut client =
        Client::editing(Some(JSON), &format!("{}1{}", "[\n".repeat(5000), "]".repeat(5000)));
    assert_eq!(client.diagnostics(), []);
    for method in [
        "selectionRange",
        "documentSymbol",
        "foldingRange",
        "formatting",
        "completion",
        "zubr/tree",
    ] {
        assert!(!client.at(method, "1").is_null());
    }
}
