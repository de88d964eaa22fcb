%token NUMBER SPARE
%left '+' '!'
%%
e: e '+' e | NUMBR | call ;
orphan: NUMBER ;
