grammar Indirect;
import Elsewhere;
a: b 'x' | 'y' ;
b: a 'z' ;
