// Lua 5.4, after section 9 of its reference manual.
//
// There are no `error` rules, so `parse_recovering` repairs what it can by itself.

%code {
    use std::borrow::Cow;

    use crate::ast::*;
    use crate::literal;
}

%define api.lints
// A Lua string or comment may hold any bytes.
%define lex.input bytes
// Lua itself stops at 200 levels. This also bounds the recursion of whatever walks the tree.
%define parse.max-depth 2000

// A long bracket closes with as many `=` as it opens with, which no regular expression can say.
// The usual levels have a pattern, which also serves the tools that run no actions. For the others
// a pattern matches the opener, and an action finds the end.
%pattern LONG   /\[\[.*?\]\]|\[=\[.*?\]=\]|\[==\[.*?\]==\]/s
%pattern OPENER /\[=*\[/
%pattern ESCAPE /\\(z\s*|\r\n|\n\r|.)/s

%skip /[ \t\r\n\x0b\x0c]+/
%skip /\A(\xef\xbb\xbf|(\xef\xbb\xbf)?#[^\n]*)/   // A byte-order mark, and a shebang line.
%skip /--(\[=*([^=\[\r\n][^\r\n]*)?|[^\[\r\n][^\r\n]*)?/
%skip /--{LONG}/
%skip /--{OPENER}/ { literal::rest_of_long_bracket(&$text[2..], $lexer)?; }

%token <Name<'_>> NAME "name" /[A-Za-z_][A-Za-z0-9_]*/ { Name::new($text, @$) }
%placeholder { Name::new(b"", @$) } NAME

// Lua takes all that could belong to a numeral before it looks: `3x` is one bad token.
%pattern DECIMAL     /\.?[0-9]([eE][+-]?|[0-9a-fA-F.])*/
%pattern HEXADECIMAL /0[xX]([pP][+-]?|[0-9a-fA-F.])*/
%token <Number> NUMERAL "number" /({DECIMAL}|{HEXADECIMAL})[A-Za-z_]?/ { literal::number($text)? }

%token <Cow<[u8]>> STRING "string"
%token STRING /"([^"\\\r\n]|{ESCAPE})*"|'([^'\\\r\n]|{ESCAPE})*'/ { literal::short_string($text)? }
%token STRING /{LONG}/   { literal::long_string($text) }
%token STRING /{OPENER}/ { literal::line_ends(literal::rest_of_long_bracket($text, $lexer)?) }

// From the loosest to the tightest.
%left "or"
%left "and"
%left '<' '>' "<=" ">=" "~=" "=="
%left '|'
%left '~'
%left '&'
%left "<<" ">>"
%right ".."
%left '+' '-'
%left '*' '/' "//" '%'
%precedence UNARY
%right '^'

// In `f (g)()` the parenthesis could start a second statement. Lua lets the call go on.
%precedence CALLEE
%precedence '('

%type <Block> block
%type <Option<Statement>> statement
%type <StatementKind> action
%type <Vec<Expression>> return_values arguments
%type <_> expressions
%type <Branch> branch
%type <Local> local
%type <FunctionName> function_name
%type <Function> function
%type <Parameters> parameters
%type <Expression> expression prefix variable call
%type <Vec<Field>> table
%type <Field> field
%type <BinaryOperator> binary_operator
%type <UnaryOperator> unary_operator

// So that each operator lends its precedence to the rule that it is in, and so that a call can go
// on without first being reduced to a `prefix`.
%inline binary_operator unary_operator prefix

// For editors. Keywords, literals, comments and pairs such as `do` and `end` need no hint.
%highlight function function_name
%highlight parameter parameters
%outline function function
%indent action return_values

%%

block
    : statement* return_values?
        { Block { statements: $1.into_iter().flatten().collect(), returns: $2 } }
    ;

return_values
    : "return" expressions? ';'?    { $2.unwrap_or_default() }
    ;

statement
    : ';'                           { None }
    | action                        { Some(Statement { kind: $1, span: @$ }) }
    ;

action
    : call %prec CALLEE             { StatementKind::Call($call) }
    | separated_nonempty_list(',', variable)[targets] '=' expressions[values]
        { StatementKind::Assign { $targets, $values } }
    | "::" NAME "::"                { StatementKind::Label($NAME) }
    | "goto" NAME                   { StatementKind::Goto($NAME) }
    | "break"                       { StatementKind::Break }
    | "do" block "end"              { StatementKind::Do($block) }
    | "while" expression[condition] "do" block[body] "end"
        { StatementKind::While { $condition, $body } }
    | "repeat" block[body] "until" expression[condition]
        { StatementKind::Repeat { $body, $condition } }
    | "if" separated_nonempty_list("elseif", branch)[branches] ("else" block)?[otherwise] "end"
        { StatementKind::If { $branches, $otherwise } }
    | "for" NAME '=' expression[start] ',' expression[limit] (',' expression)?[step] "do" block "end"
        {
            let range = Box::new(Range { $start, $limit, $step });
            StatementKind::NumericFor { name: $NAME, range, body: $block }
        }
    | "for" separated_nonempty_list(',', NAME)[names] "in" expressions[values] "do" block[body] "end"
        { StatementKind::GenericFor { $names, $values, $body } }
    | "function" function_name[name] function
        { StatementKind::Function { $name, $function } }
    | "local" "function" NAME[name] function
        { StatementKind::LocalFunction { $name, $function } }
    | "local" separated_nonempty_list(',', local)[names] ('=' expressions)?[values]
        { StatementKind::Local { $names, values: $values.unwrap_or_default() } }
    ;

branch
    : expression[condition] "then" block[body]      { Branch { $condition, $body } }
    ;

local
    : NAME                          { Local { name: $NAME, attribute: None } }
    | NAME[name] '<' NAME[attribute] '>'
        {
            let attribute = Attribute::named($attribute.text);
            if attribute.is_none() && !$attribute.is_missing() {
                yyerror!(@attribute, format!("unknown attribute '{}'", $attribute.text));
            }
            Local { $name, attribute }
        }
    ;

function_name
    : separated_nonempty_list('.', NAME)[path] (':' NAME)?[method]
        { FunctionName { $path, $method } }
    ;

function
    : '(' parameters ')' block[body] "end"
        { Function { $parameters, $body } }
    ;

parameters
    : "..."?
        { Parameters { names: Vec::new(), is_variadic: $1.is_some() } }
    | separated_nonempty_list(',', NAME) (',' "...")?
        { Parameters { names: $1, is_variadic: $2.is_some() } }
    ;

expressions
    : separated_nonempty_list(',', expression)
    ;

expression
    : "nil"                         { ExpressionKind::Nil.at(@$) }
    | "false"                       { ExpressionKind::Boolean(false).at(@$) }
    | "true"                        { ExpressionKind::Boolean(true).at(@$) }
    | "..."                         { ExpressionKind::Varargs.at(@$) }
    | NUMERAL                       { ExpressionKind::Number($1).at(@$) }
    | STRING                        { ExpressionKind::String($1).at(@$) }
    | table                         { ExpressionKind::Table($1).at(@$) }
    | "function" function           { ExpressionKind::Function(Box::new($function)).at(@$) }
    | prefix %prec CALLEE
    | unary_operator expression %prec UNARY
        { ExpressionKind::Unary($1, Box::new($2)).at(@$) }
    | expression binary_operator expression
        { ExpressionKind::Binary(Box::new($1), $2, Box::new($3)).at(@$) }
    ;

// What can be indexed or called.
prefix
    : variable
    | call
    | '(' expression ')'            { ExpressionKind::Parenthesized(Box::new($2)).at(@$) }
    ;

variable
    : NAME                          { ExpressionKind::Variable($NAME).at(@$) }
    | prefix '[' expression ']'     { ExpressionKind::Index(Box::new($1), Box::new($3)).at(@$) }
    | prefix '.' NAME               { ExpressionKind::Field(Box::new($1), $NAME).at(@$) }
    ;

call
    : prefix arguments              { ExpressionKind::Call(Box::new($1), None, $2).at(@$) }
    | prefix ':' NAME arguments     { ExpressionKind::Call(Box::new($1), Some($3), $4).at(@$) }
    ;

arguments
    : '(' expressions? ')'          { $2.unwrap_or_default() }
    | table                         { vec![ExpressionKind::Table($1).at(@$)] }
    | STRING                        { vec![ExpressionKind::String($1).at(@$)] }
    ;

table
    : '{' '}'                                                           { Vec::new() }
    | '{' separated_nonempty_list(separator, field) separator? '}'      { $2 }
    ;

separator
    : ','
    | ';'
    ;

field
    : '[' expression ']' '=' expression     { Field::Keyed($2, $5) }
    | NAME '=' expression                   { Field::Named($1, $3) }
    | expression                            { Field::Positional($1) }
    ;

binary_operator
    : "or"  { BinaryOperator::Or }
    | "and" { BinaryOperator::And }
    | '<'   { BinaryOperator::Less }
    | '>'   { BinaryOperator::Greater }
    | "<="  { BinaryOperator::LessOrEqual }
    | ">="  { BinaryOperator::GreaterOrEqual }
    | "~="  { BinaryOperator::NotEqual }
    | "=="  { BinaryOperator::Equal }
    | '|'   { BinaryOperator::BitOr }
    | '~'   { BinaryOperator::BitXor }
    | '&'   { BinaryOperator::BitAnd }
    | "<<"  { BinaryOperator::ShiftLeft }
    | ">>"  { BinaryOperator::ShiftRight }
    | ".."  { BinaryOperator::Concatenate }
    | '+'   { BinaryOperator::Add }
    | '-'   { BinaryOperator::Subtract }
    | '*'   { BinaryOperator::Multiply }
    | '/'   { BinaryOperator::Divide }
    | "//"  { BinaryOperator::FloorDivide }
    | '%'   { BinaryOperator::Modulo }
    | '^'   { BinaryOperator::Power }
    ;

unary_operator
    : "not" { UnaryOperator::Not }
    | '#'   { UnaryOperator::Length }
    | '-'   { UnaryOperator::Negate }
    | '~'   { UnaryOperator::BitNot }
    ;
