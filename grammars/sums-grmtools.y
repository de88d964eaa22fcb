%grmtools{yacckind: Grmtools}
%start Sum
%avoid_insert "NUMBER"
%%
Sum -> Result<u64, ()>:
    Sum '+' Number { Ok($1? + $3?) }
  | Number { $1 }
  ;

Number -> Result<u64, ()>:
    'NUMBER' { $lexer.span_str($span).parse().map_err(|_| ()) }
  ;
