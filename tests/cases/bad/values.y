%union { int number; char *text; }
%token <text> WORD
%type <number> s
%expect 2
%define lr.type slr
%%
s: WORD | WORD WORD { $$ = $3; } ;
