[A-Z][a-z]*  return TYPE;
[a-z]+  return NAME;
[ \n]+  ;
