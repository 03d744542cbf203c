// What the values of symbols and of shorthands are, amid directives that only concern other languages.
%require "3.8"
%skeleton "lalr1.cc"
%locations
%define api.pure full
%define parse.error verbose
%define api.prefix {other_}
%destructor { } <*>

%define api.tree
%define api.value.type {u32}
%define api.error.type {std::rc::Rc<str>}
%token DIGIT /[0-9]/ { $text.bytes().map(|digit| u32::from(digit - b'0')).sum() }
%token WORD /[a-z]+/
%skip / +/
%rule twice(X): X { $1 * 2 } ;
%type <(Option<u32>, Vec<&'input str>, Vec<u32>)> repeats
%type <(u32, (&'input str, u32))> groups
%type <(u32, u32, u32)> calls
%type <String> changed
%start repeats groups calls changed refused
%%
repeats: DIGIT? WORD* ';' DIGIT+ { ($1, $2, $4) } ;
groups: ('+' DIGIT | DIGIT '-') (WORD '=' DIGIT) { ($1, $2) } ;
calls: twice(DIGIT) digit (DIGIT) { ($1, $2, $3) } ;
digit: DIGIT ;
changed: word[first] word { $first += &$2; $[first].push('!'); $first } ;
%type <String> word;
word: WORD { $1.to_owned() } ;
refused: DIGIT { return Err("refused".into()) } ;
