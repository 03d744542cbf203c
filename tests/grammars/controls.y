// Each macro by which an action steers recovery.
%parse-param {log: &mut String}
%type <u32> program
%%
program: lines { log.push('P'); 0 } ;
lines: %empty | lines line ;
line: 'a' 'b' ';'       { log.push(if YYRECOVERING!() { 'r' } else { 'L' }) }
    | '(' lines ')'     { log.push('B') }
    | '(' error ')'     { log.push('b'); yyerrok!() }
    | 'e' 'e'           { log.push('R'); YYERROR!() }
    | 'q' 'q'           { log.push('Q'); YYABORT!() }
    | 'z' 'z'           { log.push('Z'); YYACCEPT!(7) }
    | 'c' error         { log.push('C'); yyclearin!() }
    | error ';'         { log.push('E') }
    ;
