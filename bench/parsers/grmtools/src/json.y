%start Value
%%
Value -> u64:
      "NULL" { 1 } | "TRUE" { 1 } | "FALSE" { 1 } | "NUMBER" { 1 } | "STRING" { 1 }
    | "[" "]" { 1 } | "[" Elements "]" { $2 + 1 }
    | "{" "}" { 1 } | "{" Members "}" { $2 + 1 } ;
Elements -> u64: Value { $1 } | Elements "," Value { $1 + $3 } ;
Members -> u64: "STRING" ":" Value { $3 } | Members "," "STRING" ":" Value { $1 + $5 } ;
