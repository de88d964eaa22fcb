/* The rules that every Menhir grammar may use. Only their shapes matter, so the actions are empty. */
%%
%public option(X): { } | X { }
%public boption(X): { } | X { }
%public loption(X): { } | X { }
%public %inline ioption(X): { } | X { }

%public list(X): { } | X list(X) { }
%public nonempty_list(X): X { } | X nonempty_list(X) { }
%public separated_nonempty_list(separator, X): X { } | X separator separated_nonempty_list(separator, X) { }
%public %inline separated_list(separator, X): loption(separated_nonempty_list(separator, X)) { }

%public %inline epsilon: { }
%public %inline pair(X, Y): X Y { }
%public %inline separated_pair(X, separator, Y): X separator Y { }
%public %inline preceded(opening, X): opening X { }
%public %inline terminated(X, closing): X closing { }
%public %inline delimited(opening, X, closing): opening X closing { }

%public %inline rev(X): X { }
%public %inline flatten(X): X { }
%public %inline append(X, Y): X Y { }

%public midrule(X): X { }
%public embedded(X): X { }
%public %inline endrule(X): X { }
%public %inline anonymous(X): X { }
