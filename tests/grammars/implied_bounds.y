// Only an inner type says that the input must outlive the arena. The token type hides a lifetime.
%define api.lints
%code { use super::Entry; }
%tokentype {Entry}
%parse-param {arena: &'a std::cell::OnceCell<()>}
%token <&str> WORD = { Entry($$) }
%type <Option<&'a [Entry<'_>]>> none
%type <usize> top
%%
top: none { usize::from($1.is_none()) } ;
none: WORD { arena.get().filter(|()| !$1.is_empty()).map(|()| &[][..]) } ;
