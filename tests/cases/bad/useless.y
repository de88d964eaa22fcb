%left '!'
%%
s: 'a' | 'a' | endless | loop ;
endless: '!' endless ;
loop: loop | 'b' ;
