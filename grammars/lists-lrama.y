/* Lrama: rules with parameters, and repetitions from the standard library. */
%token NAME NUMBER

%rule bracketed(X): '[' X ']' ;

%%

settings: setting* ;
setting: NAME '=' value ';'? ;
value: NUMBER | bracketed(separated_list(',', value)) ;
