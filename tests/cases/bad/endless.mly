%token A
%start <unit> s
%%
s: f(A) { () }
f(X): X { () } | f(list(X)) { () }
