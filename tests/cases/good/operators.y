%token NUM
%left '+' '-'
%left '*'
%precedence NEG
%%
e: e '+' e | e '-' e | e '*' e | '-' e %prec NEG | NUM ;
