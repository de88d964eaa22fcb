// Filters such as: price < 20 and not (colour = "red" or sold)
// ANTLR rewrites the direct left recursion of `filter` itself, so nothing is reported.
grammar Query;

query: filter EOF;

filter:
    'not' filter                     # Negation
  | left=filter 'and' right=filter   # Conjunction
  | left=filter 'or' right=filter    # Disjunction
  | '(' filter ')'                   # Grouping
  | field (('<' | '=' | '>') value)? # Test
  ;

field: NAME ('.' NAME)*;
value: NUMBER | TEXT;

NAME: LETTER (LETTER | DIGIT)*;
NUMBER: DIGIT+;
TEXT: '"' ~["\r\n]* '"';
SPACE: [ \t\r\n]+ -> skip;

fragment LETTER: [a-zA-Z_];
fragment DIGIT: [0-9];
