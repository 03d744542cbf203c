[A-Za-z_][A-Za-z0-9_]*  return NAME;
[0-9]+(\.[0-9]+)?  return NUMBER;
('[^']*')+  return STRING;
[ \t\r\n]+  ;
