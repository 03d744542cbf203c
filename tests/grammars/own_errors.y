%define api.lints
%define api.error.type {std::num::ParseIntError}
%token <u8> BYTE /[0-9]+/ { $text.parse()? }
%skip /\s+/
%type <_> bytes
%%
bytes: BYTE+ ;
