// A calculator with variables and functions.

%code {
    use crate::environment::Environment;
}

%define api.lints
%parse-param {environment: &mut Environment}

%token <f64> NUMBER "number" /([0-9]+\.?[0-9]*|\.[0-9]+)([eE][+-]?[0-9]+)?/ { $text.parse()? }
%token NAME "name" /[\p{XID_Start}_]\p{XID_Continue}*/
%skip /\s+/

%type <f64> statement expr

// From the loosest to the tightest.
%left '+' '-'
%left '*' '/' '%'
%precedence NEGATION
%right '^'

%%

statement
    : expr
    | NAME '=' statement[value]    { environment.assign($NAME, $value) }
    ;

expr
    : NUMBER
    | NAME                         { environment.value($NAME)? }
    | NAME '(' separated_list(',', expr)[arguments] ')'
                                   { environment.call($NAME, &$arguments)? }
    | '(' expr ')'                 { $2 }
    | '-' expr %prec NEGATION      { -$2 }
    | expr '+' expr                { $1 + $3 }
    | expr '-' expr                { $1 - $3 }
    | expr '*' expr                { $1 * $3 }
    | expr '/' divisor             { $1 / $3 }
    | expr '%' divisor             { $1 % $3 }
    | expr '^' expr                { $1.powf($3) }
    ;

// Inlined, so that the operator before it still settles the precedence.
%inline divisor;
%type <f64> divisor;
divisor
    : expr {
        if $expr == 0.0 {
            return Err("division by zero".into());
        }
        $expr
    }
    ;
