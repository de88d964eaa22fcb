%%
[a-z]+  { Parse(parser, TK_WORD, strdup(yytext)); }
,       { Parse(parser, TK_COMMA, 0); }
" "     ;
