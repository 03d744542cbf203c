%parse-param {spans: &mut Vec<(&'static str, usize, usize)>}
%token WORD /[a-zé]+/
%skip /\s+/
%%
all: pad WORD { spans.push(("mid", @WORD.start, @WORD.end)) } inner pad
    { spans.extend([("first", @1.start, @1.end), ("inner", @inner.start, @inner.end), ("all", @$.start, @$.end)]) } ;
inner: pad '(' pad ')' pad | %empty ;
pad: %empty ;
