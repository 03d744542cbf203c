//! `zubr lsp`, on grammar files with emoji and CRLF.

use serde_json::json;

use crate::client::{Client, assert_has, items};
use crate::{JSON, LUA, crlf};

const GRAMMAR: &str = r#"%pattern DIGIT /[0-9]/
%token <i32> NUM "number" /{DIGIT}+/ { $text.parse()? }
%type <i32> sum term
%left '+'
%%
/* 🦬 */ sum: sum '+' term { let _ = "$term"; $1 + $term } | term | '-' NUM[term] { $[term] };
term: /* 🦬 */ "number" | '(' sum ')' { $2 };
"#;

fn client() -> Client {
    Client::editing(None, &format!("\u{feff}{}", crlf(GRAMMAR)))
}

#[test]
fn the_examples_have_no_diagnostics() {
    for text in [LUA, JSON].map(|path| std::fs::read_to_string(path).unwrap()) {
        assert_eq!(Client::editing(None, &crlf(&text)).diagnostics(), []);
    }
}

#[test]
fn a_conflict_comes_with_its_example() {
    let mut client = Client::editing(None, &crlf("%%\n/* 🦬 */ e: e '+' e | 'a';\n"));
    let [(_, message)] = &client.diagnostics()[..] else { panic!("not one conflict") };
    assert!(message.contains("conflict") && message.contains("e '+' e • '+' e"), "{message}");
}

#[test]
fn mistakes_have_quick_fixes() {
    let cases = [
        ("| term |", "| trem |", "trem", "term"),
        ("%left", "%highlight nubmer NUM %left", "nubmer", "number"),
    ];
    for (old, new, wrong, right) in cases {
        let mut client = client();
        client.replace(old, new);
        assert_eq!(client.diagnostics()[0].0, wrong);
        assert_eq!(
            client.after_action(wrong, &format!("Change to `{right}`")),
            Some(client.text.replace(wrong, right))
        );
    }
    let mut client = Client::editing(None, "%left 'a'\r\ns: 'a';");
    assert_eq!(client.after_action("s:", "Add `%%`").unwrap(), "%left 'a'\r\n%%\r\ns: 'a';");
}

#[test]
fn names_lead_to_their_definitions_and_uses() {
    let mut client = client();
    for (place, definition) in [
        ("'(' ‸sum", "‸sum:"),
        ("*/ ‸\"number\"", "‸NUM"),
        ("{‸DIGIT", "‸DIGIT"),
        ("+ $‸term", "‸term:"),
    ] {
        assert_eq!(client.at("definition", place)[0]["range"]["start"], client.place(definition));
    }
    let references = client.at("references", "NUM");
    assert_eq!(client.slices(&references), ["NUM", "\"number\"", "NUM", "\"number\""]);
    assert_eq!(items(&client.at("documentHighlight", "sum:")).len(), 4);
    let uses =
        client.try_at("references", "sum:", json!({ "context": { "includeDeclaration": false } }));
    assert_eq!(items(&uses.unwrap()).len(), 3);
}

#[test]
fn renaming_reaches_into_actions_but_not_labels_or_strings() {
    let mut client = client();
    let kept = |text: String| text.replace("[atom]", "[term]").replace("\"$atom\"", "\"$term\"");
    assert_eq!(client.renamed("term:", "atom"), Ok(kept(client.text.replace("term", "atom"))));
    assert_eq!(client.renamed("NUM", "INT"), Ok(client.text.replace("NUM", "INT")));
    assert_eq!(client.renamed("DIGIT", "D"), Ok(client.text.replace("DIGIT", "D")));
    assert_eq!(client.renamed("NUM", "sum").unwrap_err(), "`sum` is already in use");
    assert_eq!(client.renamed("NUM", "1 2").unwrap_err(), "`1 2` is not a name");
    assert!(client.at("prepareRename", "'+'").is_null());
}

#[test]
fn a_half_typed_file_is_still_served() {
    let mut client = client();
    assert_eq!(client.diagnostics(), []);
    for typed in ["", "half: sum ( te", "half: sum { if", "%token <"] {
        let end = client.text[client.text.find("{ $2 };").unwrap()..].to_owned();
        client.replace(&end, &format!("{{ $2 }};\r\n{typed}"));
        assert_eq!(client.diagnostics().is_empty(), typed.is_empty());
        let hover = client.at("hover", "term:")["contents"]["value"].take();
        assert_eq!(
            hover,
            "```text\nnonterminal term\ntype: i32\nFIRST: NUM '('\nFOLLOW: $end '+' ')'\n```"
        );
        assert!(client.at("hover", "'+'").to_string().contains("precedence: %left, level 1 of 1"));
        let outline = client.at("documentSymbol", "");
        assert_eq!(
            items(&outline).map(|it| &it["name"]).take(4).collect::<Vec<_>>(),
            ["DIGIT", "NUM", "sum", "term"]
        );
        assert_has(&client.labels("| te‸rm"), &["sum", "term", "NUM", "'+'"]);
        assert_has(&client.labels("%le‸ft"), &["%left", "%highlight"]);
        assert!(client.labels("let _‸").is_empty());
        let classes = [
            "keyword %left",
            "comment /* 🦬 */",
            "function sum",
            "macro NUM",
            "type <i32>",
            "regexp /[0-9]/",
            "keyword let",
        ];
        assert_has(&client.all_classes(), &classes);
    }
}

#[test]
fn every_request_is_answered_wherever_the_text_is_cut() {
    let mut client = client();
    for (end, _) in GRAMMAR.char_indices() {
        client.open(&GRAMMAR[..end]);
        let place = format!("{}‸", client.text);
        for method in ["hover", "completion", "definition", "codeAction", "prepareRename"] {
            client.at(method, &place);
        }
        assert!(client.at("documentSymbol", "").is_array() && client.all_classes().len() <= end);
    }
}

#[test]
fn includes_conditions_and_inferred_types_are_understood() {
    let main = "%include \"tokens.inc\"\n%type <_> pair\n%%\n\
        pair: NUM ',' NUM | #[cfg(feature = \"x\")] missing;\n";
    let part = "%token <u8> NUM /[0-9]/ { 0 }\n";
    let directory = crate::common::directory_with(&[("g.y", main), ("tokens.inc", part)]);
    let open = |name: &str, text: &str| {
        let mut client = Client::start(None, json!({}));
        client.uri = lsp_types::Url::from_file_path(directory.path().join(name)).unwrap().into();
        client.open(text);
        client
    };
    let mut client = open("g.y", main);
    assert_eq!(client.diagnostics(), []);
    assert!(client.at("hover", "pair:").to_string().contains("(u8, u8)"));
    let definition = client.at("definition", "NUM");
    assert!(definition[0]["uri"].as_str().unwrap().ends_with("tokens.inc"), "{definition}");

    let mut client = open("tokens.inc", part);
    assert_eq!(client.diagnostics(), []);
    client.replace("[0-9]", "[9-0]");
    assert_eq!(client.diagnostics()[0].0, "9-0");
}
