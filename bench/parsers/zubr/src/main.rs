use harness::{time, time_each};
use zubr_runtime::include_parser;

include_parser!(forks_fallback);
include_parser!(forks_glr);
include_parser!(forks_yacc);
include_parser!(json);
include_parser!(json_stream);
include_parser!(json_tree);
include_parser!(lua);
include_parser!(lua_contextual);
include_parser!(sql);
include_parser!(sql_stream);
include_parser!(sums);

/// Runs a parser that counts.
macro_rules! count {
    ($parse:path, $input:expr) => {{
        let mut count = 0;
        $parse($input, &mut count).unwrap();
        count
    }};
}

/// Runs a stream that counts. Its chunks are as large as those of a `BufReader`.
macro_rules! stream {
    ($module:ident, $parts:expr) => {{
        let mut count = 0;
        let mut stream = $module::Stream::new(&mut count);
        for chunk in $parts.into_iter().flat_map(|part| part.as_bytes().chunks(8192)) {
            stream.feed(chunk).unwrap();
        }
        stream.finish().unwrap();
        count
    }};
}

/// The parts of a JSON array of 1 GB.
fn gigabyte(element: &str) -> impl Iterator<Item = &str> {
    let elements = std::iter::repeat_n([element, ","], 1_000_000_000 / element.len()).flatten();
    ["["].into_iter().chain(elements).chain([element, "]"])
}

/// Lexes before the clock starts.
macro_rules! time_tokens {
    ($module:ident, $input:expr) => {{
        let lex = |part| $module::lex(part).map(|token| token.unwrap().0).collect();
        let parts: Vec<Vec<$module::Token>> = $input.split('\x0c').map(lex).collect();
        time(|| {
            parts.iter().map(|tokens| count!($module::parse_tokens, tokens.iter().cloned())).sum()
        })
    }};
}

fn main() {
    let (work, input) = harness::arguments();
    match &*work {
        "json" => time_each(&input, |part| count!(json::parse, part)),
        "json-stream" => time(|| stream!(json_stream, [&input])),
        "json-gigabyte" => {
            let whole: String = gigabyte(&input).collect();
            time(|| count!(json::parse, &whole));
        }
        "json-gigabyte-stream" => time(|| stream!(json_stream, gigabyte(&input))),
        "json-tree" => time(|| json_tree::parse(&input).unwrap().size()),
        "json-repair" => time_each(&input, |part| {
            u64::from(json::parse_recovering(part, &mut 0).errors.len() == 1)
        }),
        "lua" => time_each(&input, |part| count!(lua::parse, part)),
        "lua-contextual" => time_each(&input, |part| count!(lua_contextual::parse, part)),
        "lua-lex" => time(|| lua::lex(&input).count() as u64),
        "lua-tokens" => time_tokens!(lua, input),
        "sql" => time(|| count!(sql::parse, &input)),
        "sql-stream" => time(|| stream!(sql_stream, [&input])),
        "sql-tokens" => time_tokens!(sql, input),
        "forks" => time(|| count!(forks_glr::parse, &input)),
        "forks-fallback" => time(|| count!(forks_fallback::parse, &input)),
        "forks-yacc" => time(|| count!(forks_yacc::parse, &input)),
        "sums" => time(|| sums::parse_forest(&input).is_ok().into()),
        _ => panic!("unknown work {work}"),
    }
}
