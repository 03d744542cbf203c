%define parse.lac full
%parse-param {log: &mut String}
%initial-action { log.push('1'); }
%initial-action { log.push('2'); }
%type <zubr_runtime::Span> top
%%
top: value ';' { @1 } | '(' value ')' ';' { @2 } | group '.' { @1 } | error '?' { @$ } ;
value: 'n' { log.push('n'); } | 'n' '!' ;
group: '[' 'x' ']' { @$ = @2; } | '<' 'x' 'x' '>' { @$.start += 2; } ;
