%grmtools{allow_wholeline_comments, case_insensitive}
%x COMMENT
%%
// Digits of any base.
[0-9][0-9a-f]* "INT"
\+ "PLUS"
\( "("
\) ")"
'(\\\\|\\'|[^'])*' "STRING"
<INITIAL,COMMENT>\<\* <+COMMENT>;
<COMMENT>\*> <-COMMENT>;
<COMMENT>. ;
#.*?$ ;
[\040\n]+ ;
