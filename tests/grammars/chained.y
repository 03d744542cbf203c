// `list: list item` must follow each `item`, and so is made in the same arm.
%code {
    use std::cell::RefCell;

    pub struct Guard<'log>(&'log RefCell<String>);

    impl Drop for Guard<'_> {
        fn drop(&mut self) {
            self.0.borrow_mut().push('d');
        }
    }
}
%parse-param {log: &'log RefCell<String>}
%token <Guard<'log>> GUARD /g/ { Guard(log) }
%type <u32> list item
%%
list: %empty { 0 } | list item { log.borrow_mut().push('L'); $1 * 10 + $2 } ;
item: GUARD '.' { log.borrow_mut().push('I'); 1 }
    | GUARD '!' { drop($1); 2 }
    | '(' list ')' { $2 }
    ;
