// All these names occur in generated code too, or would with its usual prefix.
%define api.tree
%parse-param {join: u32} {scanner: u32} {values: u32} {input: u32} {tokens: u32} {start: u32}
%parse-param {TABLES: u32} {r#type: u32} {__1: u32} {__value: u32} {_z1_text: u32}
%code {
    macro_rules! matches {
        ($value:expr) => { $value };
    }
    struct __Actions(u32);
    struct Option(u32);
    const fn drop(value: u32) -> u32 { value }
}
%token <u32> NUMBER /[0-9]+/ { $text.parse::<u32>()? + join + scanner + values + _z1_text }
%type <u32> top
%%
top: NUMBER[__span] {
    let own = matches!(__Actions(__1).0) + drop(Option(__value).0);
    $$ = $__span + input + tokens + start + TABLES + r#type + own;
} ;
