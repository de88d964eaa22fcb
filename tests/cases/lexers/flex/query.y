%token SELECT FROM_P NOT NOT_LA IN_P IDENT TEXT BITS INT RANGE HEADING OP SHIFT
%%
all: %empty | all HEADING | all SELECT list from ';' ;
from: %empty | FROM_P IDENT ;
list: item | list ',' item ;
item: atom | NOT item | atom NOT_LA IN_P atom | atom OP atom | INT RANGE INT | atom SHIFT atom ;
atom: IDENT | TEXT | BITS | INT ;
