// gramlens: spell ASSIGN :=
// gramlens: spell NAME /[a-z][a-z-]*/
// gramlens: spell K_SET set!
%token ASSIGN NAME NUM K_SET END
%%
steps: END | K_SET NAME ASSIGN NUM steps ;
