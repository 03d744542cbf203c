%glr-parser
%code {
    // The readings share only a token, so this needs no `Clone`.
    pub struct Unique(pub String);

    fn join(first: Unique, second: Unique) -> Unique {
        Unique(first.0 + &second.0)
    }
}
%define parse.max-fork-steps 20000
%parse-param {is_new: bool}
%token NAME /[a-z]/
%skip / +/
%type <Unique> top merged left right
%%
top: '1' sum                        { Unique("sum".to_owned()) }
   | '2' %?{ is_new } NAME          { Unique("new".to_owned()) }
   | '2' %?{ !is_new } NAME '!'?    { Unique("old".to_owned()) }
   | '3' merged                     { $2 }
   | '4' %?{ is_new }  NAME         { Unique("only".to_owned()) }
   ;
sum: NAME | sum '+' sum ;
merged: left %merge <join> | right %merge <join> ;
left: NAME { Unique(format!("<{}", $1)) } ;
right: NAME { Unique(format!("{}>", $1)) } ;
