%token <u32> NUMBER /[0-9]+/ { $text.parse()? }
%include "more/skipped.inc"
