%token NUM ID IF THEN ELSE PRINT
%left '+' '-'   /* sums */
%left '*'
%precedence NEG
%%
stmts: stmt | stmts ';' stmt ;
stmt: IF e THEN stmt
    | IF e THEN stmt ELSE stmt
    | PRINT args
    | ID '=' e
    ;
args: e
    | args ',' e
    ;
e: e '+' e { $$ = $1 + $3; }
 | e '-' e
 | e '*' e
 | '-' e %prec NEG { $$ = -$2; }
 | NUM
 | ID
 ;
