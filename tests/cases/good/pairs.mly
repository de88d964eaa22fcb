%token KEY VALUE COMMA EOF
%start <unit> main
%%
main: separated_list(COMMA, pair(KEY, VALUE)) EOF { () }
