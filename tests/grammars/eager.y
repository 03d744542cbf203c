// Its actions and its caller write to one log, which shows what runs when.
%code { use std::cell::RefCell; }
%define api.tree
%parse-param {log: &RefCell<String>}
%%
lines: %empty | lines 'a' ';' { log.borrow_mut().push('L') } ;
