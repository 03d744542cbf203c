// GLR with %merge, %dprec and a predicate, on tokens of the user's own type.
%code {
    #[derive(Clone, Copy, Debug)]
    pub enum Word { Name(char), Plus, Bang }

    fn either(first: String, second: String) -> String {
        let mut both = [first, second];
        both.sort();
        both.join(" or ")
    }
}
%glr-parser
%parse-param {is_loud: bool}
%tokentype {Word}
%token <char> NAME = { Word::Name($$) }
%token '+' = { Word::Plus }
%token '!' = { Word::Bang }
%type <String> line sum term
%%
line: sum %dprec 1
    | NAME %dprec 2             { "alone".to_owned() }
    | %?{ is_loud } '!' sum     { $3.to_uppercase() }
    ;
sum: term | sum '+' sum %merge <either> { format!("({}{})", $1, $3) } ;
term: NAME { $1.to_string() } ;
