// Names for nonterminals, with unit rules that the tables lead past.
%token NAME /[a-z]+/
%token NUMBER /[0-9]+/
%skip / +/
%inline operator
%display statement "a statement", sum "an expression", operator "an operator"
%display NAME "a name" ';' "a semicolon"
%message "print needs no =" "print ="
%message "one number at a time" "print 1 2"
%%
program: statement* ;
statement: "print" sum ';' | sum ';' | "let" NAME '=' sum ';' ;
sum: term | sum operator term ;
operator: '+' | '-' ;
term: atom | '-' atom ;
atom: NAME | NUMBER | '(' sum ')' ;
