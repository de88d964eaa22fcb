%{
#define GIVE(kind) do { remember(yytext); return kind; } while (0)
static int depth;
%}
%option reentrant stack nodefault
%x comment quoted bits closed
word    [[:alpha:]_][[:alnum:]_]*
%%
^"#".*          GIVE(HEADING);
[ \n]+          ;
<INITIAL,comment>"/*"  { depth++; BEGIN comment; }
<comment>{
  "*/"          { if (--depth == 0) BEGIN(INITIAL); }
  .|\n          ;
  <<EOF>>       { yyerror("the comment does not end"); }
}
"--"            { int c; while ((c = input(yyscanner)) != '\n' && c != 0) {} }
'               BEGIN(quoted);
b'              BEGIN(bits);
<quoted,bits>'  { yyextra->before = YY_START; BEGIN(closed); }
<quoted,bits>[^']+ ;
<closed>'       BEGIN(yyextra->before);
<closed>[^']    |
<closed><<EOF>> {
                  yyless(0);
                  BEGIN(INITIAL);
                  switch (yyextra->before) { case bits: return BITS; default: return TEXT; }
                }
[0-9]+/".."     |
[0-9]+\.?       { if (overflows(yytext)) return TEXT; GIVE(INT); }
".."            GIVE(RANGE);
[<>/*]+         {
                  char *opener = strstr(yytext, "/*");
                  if (opener) yyless(opener - yytext);
                  return strcmp(yytext, "<<") == 0 ? SHIFT : OP;
                }
"&"             { unput('<'); }
{word}          {
                  int kind = find_keyword(downcase(yytext));
                  if (kind >= 0) return kind;
                  return IDENT;
                }
[,;]            return *yytext;
%%
#undef yyextra
#define yyextra (((struct yyguts_t *) yyscanner)->yyextra_r)
