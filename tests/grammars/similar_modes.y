// The three modes would all be `Mode::in_tag`.
%token OPEN /</ -> push(in-tag)
%mode in-tag { %token QUOTE /"/ -> begin(in_tag) }
%mode in_tag { %token DOT /\./ -> begin(in.tag) }
%mode in.tag { %token CLOSE />/ -> pop }
%%
top: OPEN QUOTE DOT CLOSE;
