%token <int> INT
%token <string> ID STRING
%token LET IN PLUS EQ LPAREN RPAREN EOF FUN ARROW NOTE
%left PLUS
%start <unit> main
%%
main: e EOF {}
e: LET ID EQ e IN a {} | FUN ID ARROW a {} | a {}
a: a PLUS a {} | INT {} | ID {} | STRING {} | LPAREN e RPAREN {}
