%option noyywrap
%{
#include "script.tab.h"
%}
%x COMMENT
%%
if              return IF;
print           return PRINT;
[a-z_]+         return NAME;
[0-9]+          return NUMBER;
\"[^"\n]*\"     return STRING;
"/*"            BEGIN(COMMENT);
<COMMENT>"*/"   BEGIN(INITIAL);
<COMMENT>.|\n   ;
[ \t\r\n]+      ;
.               return yytext[0];
