// Assignments as a grammar from Bison has them, on symbols without types.
%parse-param {heard: &mut Vec<&'input str>}
%token NAME /[a-z]/
%%
list: item              { $$ = $1; }
    | list ',' item     { $$ = $item }
    | ';'               { $$ = $1; }
    ;
item: NAME              { heard.push($1); }
    | '(' list ')'      { $$ = $2; heard.push("group"); }
    | '!' item          { if heard.is_empty() { $$ = $1 } else { $$ = $2; } }
    ;
