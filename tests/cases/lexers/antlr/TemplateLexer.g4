lexer grammar TemplateLexer;
options { caseInsensitive = true; }
OPEN: '{{' -> pushMode(CODE);
NOTE: '{#' .*? '#}' -> channel(HIDDEN);
TEXT: ~'{'+;
BRACE: '{' -> type(TEXT);

mode CODE;
CLOSE: '}}' -> popMode;
NOT: 'not';
NAME: LETTER+;
PLUS: '+';
GROUP: '(' (GROUP | ~[()])* ')';
QUOTE: '"' -> more, pushMode(QUOTED);
SPACE: ' ' -> skip;
fragment LETTER: [a-z] | [\p{Script=Greek}];

mode QUOTED;
STRING: '"' -> popMode;
INSIDE: . -> more;
