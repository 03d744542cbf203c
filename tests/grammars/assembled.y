%define api.lints
%include "parts/tokens.inc"
#[cfg(any())]
%include "parts/nowhere.inc"
#[cfg(all(any(unix, not(unix)), not(target_os = "none")))]
%type <u32> sum term
#[cfg(false)]
%type <String> sum
%%
sum: term
   | sum '+' term { $1 + $3 }
   #[cfg(target_os = "none")]
   | sum '*' missing { $1 * $3 }
   | #[cfg(any(target_endian = "little", target_endian = "big"))] sum '-' term { $1 - $3 }
   ;
#[cfg(any())]
term: 'x' { 0 } ;
%include "parts/terms.inc"
