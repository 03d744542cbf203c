%define api.tree
%%
e: e '+' e | 'a' ;
