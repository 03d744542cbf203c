/* Actions that are hard to scan, names that are hard to spell, and code that takes the names
   which a generated module would like to have. */
%{
pub struct Result;
pub struct Vec;
pub struct Option;
pub struct Error;
pub struct Ok;
pub struct Some;
pub struct Span;
%}

%union { text: String, count: usize }
%token <text> fn.type-name /[a-z]+/ { $text.to_owned() }
%token self "`*/\"\\\u{202e}\n"
%skip / +/
%type <text> match loop
%nterm <count> crate

%%

match: fn.type-name[name] loop crate {
    let _ = (Result, Vec, Option, Error, Ok, Some, Span);
    let braces = ['}', '{', '\'', '\u{7d}'];
    let strings = ("}$1\"", r#"}"$2"#, br"}\", b'}');
    fn first<'a>(text: &'a str, _: &'a str) -> &'a str { text }
    /* } /* nested } */ } */ // }
    let size = 'outer: loop {
        match $name.len() {
            short @ 0..=2 => break 'outer short,
            long@3.. => break long * 10,
        }
    };
    macro_rules! twice { ($value:expr) => { $value * 2 }; }
    format!("{} {} {} {} {} {}", first(&$name, ""), $loop, twice!($<count>3), size, strings.0, braces.len() + @name.end)
}

loop: fn.type-name self? { $[fn.type-name] + if $2.is_some() { "!" } else { "" } }

crate: %empty { 0 } | crate '.' { $$ += 1; }
