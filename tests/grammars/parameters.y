// Parameters of every kind, several start symbols, and an error type of one's own.
%code {
    #[derive(Debug, PartialEq)]
    pub enum Problem {
        Number(std::num::ParseIntError),
        Odd(i64),
    }

    impl From<std::num::ParseIntError> for Problem {
        fn from(error: std::num::ParseIntError) -> Self {
            Self::Number(error)
        }
    }
}
%define api.error.type {Problem}
%define api.value.type {i64}
%parse-param {scale: i64} {mut seen: Vec<i64>}
%param {input: &mut dyn FnMut(&str)}
%initial-action { seen.push(-1); input("begin"); }
%token NUMBER /[0-9]+/ { input($text); $$ = $text.parse()?; $$ *= scale; }
%skip / +/
%type <Vec<i64>> history
%start sum history even
%%
sum: NUMBER | sum '+' NUMBER { seen.push($3); scale += 1; $1 + $3 } ;
history: sum { seen.clone() } ;
even: sum { if $1 % 2 == 1 { return Err(Problem::Odd($1)); } $1 } ;
