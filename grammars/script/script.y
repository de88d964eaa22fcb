/* A small language with a lexer beside it, and a folder of programs that must parse. */
/* gramlens: accept-files examples/good-*.txt */
/* gramlens: reject-files examples/bad-*.txt */
%token NAME NUMBER STRING IF PRINT
%left '+'
%%
program: statement | program statement ;
statement
  : NAME '=' sum ';'
  | PRINT sum ';'
  | IF '(' sum ')' statement
  ;
sum: sum '+' sum | NAME | NUMBER | STRING ;
