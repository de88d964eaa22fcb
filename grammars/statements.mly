/* Statements and expressions for Menhir, with one conflict left in: the dangling else. */

%{
  open Ast
%}

%token <int> NUMBER
%token <string> NAME
%token IF "if" THEN "then" ELSE "else" PRINT "print"
%token PLUS "+" MINUS "-" TIMES "*" ASSIGN ":="
%token LPAREN "(" RPAREN ")" COMMA "," SEMI ";"
%token EOF

%left "+" "-"
%left "*"
%nonassoc negation

%start <statement list> program

%%

program:
  | body = terminated(statement, ";")* EOF { body }

statement:
  | target = NAME ":=" value = expression { Assign (target, value) }
  | "print" values = separated_nonempty_list(",", expression) { Print values }
  | "if" test = expression "then" yes = statement { If (test, yes, None) }
  | "if" test = expression "then" yes = statement "else" no = statement { If (test, yes, Some no) }

expression:
  | value = NUMBER { Number value }
  | name = NAME { Variable name }
  | "(" inner = expression ")" { inner }
  | "-" operand = expression %prec negation { Negate operand }
  | left = expression op = operator right = expression { Binary (op, left, right) }

/* Inline, so that each operator lends its precedence to the alternative above. */
%inline operator:
  | "+" { Add }
  | "-" { Subtract }
  | "*" { Multiply }
