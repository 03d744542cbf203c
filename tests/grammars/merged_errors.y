// Two readings share one `error`, in a grammar whose errors can nest.
%glr-parser
%code {
    fn both(first: usize, second: usize) -> usize {
        first + second
    }
}
%type <usize> start first second
%%
start: first %merge <both> | second %merge <both> ;
first: 'a' error end { $error.span().start } ;
second: 'a' error end { 10 * $error.span().start } ;
end: 'b' ;
