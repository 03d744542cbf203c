// Values that count themselves, and have none of the usual traits.
%code {
    use std::cell::Cell;

    pub struct Counted<'alive>(&'alive Cell<i32>);

    impl<'alive> Counted<'alive> {
        fn new(alive: &'alive Cell<i32>) -> Self {
            alive.set(alive.get() + 1);
            Self(alive)
        }
    }

    impl Drop for Counted<'_> {
        fn drop(&mut self) {
            self.0.set(self.0.get() - 1);
        }
    }
}
%parse-param {alive: &'alive Cell<i32>}
%token <Counted<'alive>> A /a/ { Counted::new(alive) }
%token <Counted<'alive>> UNREAD /u/ { Counted::new(alive) }
%type <Vec<Counted<'alive>>> list
%type <Counted<'alive>> item x y
%%
list: item* ;
item: A
    | '(' item[kept] item UNREAD? ')'           { $kept }
    | '!' item                                  { drop($2); return Err("refused".into()) }
    | '[' <Counted<'alive>>{ Counted::new(alive) } list ']' { $2 }
    | '<' x ',' 'x'                             { $2 }
    | '<' y ',' 'y'                             { $2 }
    | '{' error '}'                             { Counted::new(alive) }
    ;
x: A ;
y: A ;
