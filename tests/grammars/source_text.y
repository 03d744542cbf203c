%define api.lints
%token <(usize, usize)> WORD /\w+/ { $lines.locate(@$.start) }
%skip /\s+/
%type <Vec<(&str, (usize, usize), (usize, usize))>> groups
%%
groups: %empty                       { Vec::new() }
      | groups '(' WORD[first] WORD* ')' { $$.push((&$input[@2.start..@$.end], $first, $lines.locate(@5.start))); }
      ;
