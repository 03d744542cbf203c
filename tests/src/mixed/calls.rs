//! Writes the code that calls the entry points of one grammar's module.

use super::model::{Grammar, Mode};

/// An expression for the `Adapter` of the modules `parser` and `twin`.
pub fn adapter(grammar: &Grammar) -> String {
    let spelling = &grammar.spelling;
    let (token_type, token) = if grammar.has_lexer {
        ("parser::Token", "parser::lex(&word.text).next().unwrap().unwrap().0")
    } else {
        ("checker::mixed::values::Own", "word.own()")
    };
    let (item_type, item, span) = if spelling.places {
        let place = "checker::mixed::values::Place";
        let item = format!("(word.places().start, {token}, word.places().end)");
        (format!("({place}, {token_type}, {place})"), item, "word.places()")
    } else {
        let item = format!("({token}, word.span)");
        (format!("({token_type}, zubr_runtime::Span)"), item, "word.span")
    };
    let compare = if spelling.derives { "fn is_eq(_: &impl Eq) {} is_eq(&token);" } else { "" };
    let lex = if grammar.has_lexer {
        format!(
            "Some(|text| {{ let mut all = Vec::new(); for item in parser::lex(text) {{ \
             let (token, span) = item.map_err(|it| Error::from(&it))?; {compare} \
             all.push((token.name(), span)); }} Ok(all) }})"
        )
    } else {
        "None".to_owned()
    };
    let text = if grammar.reads_input() { "text, " } else { "" };
    format!(
        "{{
    fn tokens(input: &Input) -> Vec<{item_type}> {{
        let mut tokens = Vec::new();
        for word in &input.words {{
            tokens.push({item});
        }}
        tokens
    }}
    Adapter {{
        push: |text| Box::new(Methods {{
            parser: parser::Parser::new({text}{}),
            push: |parser, word| parser.push({token}, {span}).map_err(|it| Error::from(&it)),
            prospect: |it| Prospect {{ expected: it.expected().collect(), can_finish: it.can_finish() }},
            finish: |parser| parser.finish().into(),
        }}),
        lex: {lex},
        {}
    }}
}}",
        parameters(grammar),
        lists(grammar)
    )
}

fn parameters(grammar: &Grammar) -> &'static str {
    if grammar.spelling.generic.is_some() { "'m', " } else { "" }
}

/// The fields that have something for each start symbol.
fn lists(grammar: &Grammar) -> String {
    let forms = ["_tokens", "_tokens_recovering", "", "_recovering"];
    let forms = &forms[..if grammar.has_lexer { 4 } else { 2 }];
    let mut stems = vec![("parse".to_owned(), 0)];
    if grammar.starts.len() > 1 {
        stems.extend(grammar.starts.iter().map(|&start| (format!("parse_n{start}"), start)));
    }
    let [mut entries, mut twins, mut trees, mut partials]: [String; 4] = Default::default();
    for (stem, start) in stems {
        for form in forms {
            entries += &entry(grammar, "parser", &format!("{stem}{form}"), start);
            if grammar.spelling.traces {
                entries += &entry(grammar, "parser", &format!("{stem}{form}_traced"), start);
            }
        }
        if grammar.mode == Mode::Fallback {
            let form = if grammar.has_lexer { "" } else { "_tokens" };
            twins += &entry(grammar, "twin", &format!("{stem}{form}"), start);
        }
        if grammar.has_trees {
            trees += &format!(
                "({start}, |text| Box::new(parser::{stem}_tree(text)), \
                 |text| Ok(Box::new(parser::{stem}_forest(text).map_err(|it| Error::from(&it))?))),\n"
            );
        }
        if grammar.spelling.partial {
            partials += &format!(
                "({start}, |text| {{ let result = parser::{stem}_partial(text, {}); \
                 let end = result.as_ref().map_or(0, |it| it.1); (result.map(|it| it.0).into(), end) }}),\n",
                parameters(grammar)
            );
        }
    }
    format!(
        "entries: vec![{entries}], twins: vec![{twins}], trees: vec![{trees}], partials: vec![{partials}],"
    )
}

fn entry(grammar: &Grammar, module: &str, name: &str, start: usize) -> String {
    let subject = match (name.contains("_tokens"), grammar.reads_input()) {
        (true, true) => "tokens(input), &input.text",
        (true, false) => "tokens(input)",
        (false, _) => "&input.text",
    };
    let trace = if name.ends_with("_traced") { "&mut zubr_runtime::Trace::new()" } else { "" };
    let call =
        format!("|input| {module}::{name}({subject}, {}{trace}).into()", parameters(grammar));
    format!("Entry {{ name: {name:?}, start: {start}, call: {call} }},\n")
}
