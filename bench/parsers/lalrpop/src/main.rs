use harness::{time, time_each};
use lalrpop_util::lalrpop_mod;
use logos::Logos;

lalrpop_mod!(json);
lalrpop_mod!(json_logos);
// `vec![element]` would have no room for a second, and so be slower.
lalrpop_mod!(
    #[allow(clippy::vec_init_then_push)]
    json_tree
);

macro_rules! tokens {
    ($name:ident $(<$input:lifetime>)?) => {
        #[derive(Clone, Debug, Logos)]
        #[logos(skip r"[ \t\r\n]+")]
        pub enum $name $(<$input>)? {
            #[token("null")] Null,
            #[token("true")] True,
            #[token("false")] False,
            #[regex(r"-?(0|[1-9][0-9]*)(\.[0-9]+)?([eE][+-]?[0-9]+)?")] Number $((&$input str))?,
            #[regex(r#""([^"\\\x00-\x1f]|\\(["\\/bfnrt]|u[0-9a-fA-F]{4}))*""#)] Text $((&$input str))?,
            #[token("[")] OpenArray,
            #[token("]")] CloseArray,
            #[token("{")] OpenObject,
            #[token("}")] CloseObject,
            #[token(",")] Comma,
            #[token(":")] Colon,
        }
    };
}

tokens!(Bare);
tokens!(WithText<'input>);

fn spanned<T>((token, span): (Result<T, ()>, logos::Span)) -> Result<(usize, T, usize), ()> {
    Ok((span.start, token?, span.end))
}

fn count(parse: impl FnOnce(&mut u64)) -> u64 {
    let mut count = 0;
    parse(&mut count);
    count
}

fn main() {
    let (work, input) = harness::arguments();
    let (own, with_logos, tree) =
        (json::ValueParser::new(), json_logos::ValueParser::new(), json_tree::ValueParser::new());
    match &*work {
        "json" => time_each(&input, |part| count(|count| own.parse(count, part).unwrap())),
        "json-logos" => time_each(&input, |part| {
            count(|count| {
                with_logos.parse(count, Bare::lexer(part).spanned().map(spanned)).unwrap()
            })
        }),
        "json-tree" => {
            time(|| tree.parse(WithText::lexer(&input).spanned().map(spanned)).unwrap().size())
        }
        _ => panic!("unknown work {work}"),
    }
}
