%token SELECT FROM WHERE AS ORDER IDENT NUM ABORT ACTION BETWEEN LEFT QUALIFY
%%
query: SELECT targets from where qualify ;
targets: target | targets ',' target ;
target: expr | expr AS label | expr bare_label ;
from: %empty | FROM name alias ;
alias: %empty | name | AS name ;
where: %empty | WHERE expr ;
qualify: %empty | QUALIFY expr ;
expr: name | NUM | function '(' expr ')' | '(' expr ')' ;
name: IDENT | unreserved | column_word ;
function: IDENT | unreserved | function_word ;
label: IDENT | unreserved | column_word | function_word | reserved ;
bare_label: IDENT | bare ;
unreserved: ABORT | ACTION | QUALIFY ;
column_word: BETWEEN ;
function_word: LEFT ;
reserved: SELECT | FROM | WHERE | AS | ORDER ;
bare: ABORT | ACTION | BETWEEN | QUALIFY ;
