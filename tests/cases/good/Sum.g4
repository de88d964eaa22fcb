grammar Sum;
e: e '+' e | NUM ;
NUM: [0-9]+ ;
