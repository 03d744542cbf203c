%define api.lints
%code {
    #[derive(Debug, PartialEq)]
    pub struct Pair<'a> { pub r#type: &'a str, pub value: String }

    fn shout(text: &str) -> String { text.to_uppercase() }
}
%parse-param {outer: &str}
%token WORD /[a-z]+/
%token <usize> WIDTH /[0-9]/ { $text.parse()? }
%type <Pair> pair
%type <String> text
%%
pair: WORD[type] '=' text[value] { Pair { $type, $value } } ;
text: WORD[left] '.' WORD[right]        { format!("{right}.{left} {{left}}") }
    | WORD[word] ':' WIDTH[width]       { format!("{word:>width$}") }
    | WORD[word] '!'                    { let word = $word.len(); format!("{word}") }
    | WORD[outer] '?'                   { format!("{outer}{}", $outer) }
    | WORD[text] '~'                    { $text.repeat(2) }
    | WORD[shout] '^'                   { shout($shout) }
    | WORD[seen] '<' <String>{ format!("<{seen}") }[middle] '>'     { format!("{middle}{seen}>") }
    ;
