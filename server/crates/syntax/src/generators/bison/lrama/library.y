/* The rules that every Lrama grammar may use. An action stands only where it needs a type. */

%rule option(X): %empty | X ;
%rule %inline ioption(X): %empty | X ;

%rule list(X): %empty | list(X) X ;
%rule nonempty_list(X): X | nonempty_list(X) X ;
%rule separated_nonempty_list(separator, X): X | separated_nonempty_list(separator, X) separator X ;
%rule separated_list(separator, X): option(separated_nonempty_list(separator, X)) ;

%rule preceded(before, X): before X { $$ = $2; } ;
%rule terminated(X, after): X after { $$ = $1; } ;
%rule delimited(before, X, after): before X after { $$ = $2; } ;
