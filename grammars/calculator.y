/* A calculator: bison calculator.y && cc calculator.tab.c -lm && echo '2 ^ 3 - 1' | ./a.out
   Delete a precedence line to see its conflicts come, and hover over an operator to see how it groups. */
%{
#include <ctype.h>
#include <math.h>
#include <stdio.h>
int yylex(void);
void yyerror(const char *message) { fprintf(stderr, "%s\n", message); }
%}
%define api.value.type {double}
%token NUMBER
%left '+' '-'
%left '*' '/'
%precedence NEGATION
%right '^'
%%
lines
  : %empty
  | lines expr '\n'  { printf("%g\n", $2); }
  ;

expr
  : expr '+' expr  { $$ = $1 + $3; }
  | expr '-' expr  { $$ = $1 - $3; }
  | expr '*' expr  { $$ = $1 * $3; }
  | expr '/' expr  { $$ = $1 / $3; }
  | expr '^' expr  { $$ = pow($1, $3); }
  | '-' expr %prec NEGATION  { $$ = -$2; }
  | '(' expr ')'  { $$ = $2; }
  | NUMBER
  ;
%%
int yylex(void) {
  int next = getchar();
  while (next == ' ') next = getchar();
  if (!isdigit(next)) return next == EOF ? 0 : next;
  ungetc(next, stdin);
  return scanf("%lf", &yylval) == 1 ? NUMBER : 0;
}

int main(void) { return yyparse(); }
