import java_cup.runtime.Symbol;
%%
%cup
%unicode
%{
  private Symbol token(int kind) { return new Symbol(kind, yyline, yycolumn, yytext()); }
%}
Name = [:jletter:] [:jletterdigit:]*
%xstate QUOTED
%%
"class"            { return token(sym.CLASS); }
{Name}             { return token(sym.ID); }
0 | [1-9] \d*      { return token(sym.NUMBER); }
"+"                { return token(sym.PLUS); }
"+;"               { yypushback(1); }
";"                { return token(sym.SEMI); }
"("                { return token(sym.LPAREN); }
")"                { return token(sym.RPAREN); }
\"                 { yybegin(QUOTED); }
<QUOTED> {
  \"               { yybegin(YYINITIAL); return token(sym.STR); }
  [^\"\\]+ | \\ .  { }
}
"/*" ~"*/" | \s    { }
[^]                { throw new Error("stray character"); }
