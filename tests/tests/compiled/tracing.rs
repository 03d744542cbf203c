//! `%debug`

use zubr_cli::internals::Input;
use zubr_runtime::Trace;

use crate::shorthands::optional_prefixes as parser;

#[test]
fn the_rows_are_those_of_the_command() {
    let grammar = include_str!("../../grammars/optional_prefixes.y");
    let interpreter = zubr_tests::text_interpreter(grammar, &[]);
    let (mut ours, mut theirs) = (Trace::new(), Trace::new());
    for text in ["pub fn f; # t a = b; a(b, c);", "", "fn f f;", "a = § b; a("] {
        let input = Input::from_text(text);
        let lexed = interpreter.lex(&input);
        let value = parser::parse_traced(text, &mut ours);
        assert_eq!(value.ok(), parser::parse(text).ok());
        _ = interpreter.parse(&lexed, Some(&mut theirs));
        assert_eq!(ours.to_string(), theirs.to_string());

        let recovered = parser::parse_recovering_traced(text, &mut ours);
        assert_eq!(recovered.value, parser::parse_recovering(text).value);
        interpreter.parse_recovering(&lexed, Some(&mut theirs));
        assert_eq!(ours.to_string(), theirs.to_string());
    }
}

#[test]
fn tokens_and_other_start_symbols_are_traced_too() {
    let mut trace = Trace::new();
    parser::parse_item_tokens_traced(parser::lex("fn f"), &mut trace).unwrap();
    let actions: Vec<_> =
        trace.rows().map(|[.., action]| action.split(' ').next().unwrap()).collect();
    assert_eq!(actions, ["reduce", "shift", "shift", "reduce", "accept"]);
    let texts: Vec<_> = trace.spans().map(|span| span.map(|it| &"fn f"[it.range()])).collect();
    assert_eq!(texts, [Some("fn"), Some("fn"), Some("f"), None, None]);
}
