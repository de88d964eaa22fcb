{ open Parser
  exception Error of string
  let kw = Hashtbl.create 7
  let () = List.iter (fun (k,t) -> Hashtbl.add kw k t) [ "let", LET; "in", IN; "fn", FUN ] }
let digit = ['0'-'9']
let id = ['a'-'z' '_'] ['a'-'z' '0'-'9' '_']*
rule token = parse
 | [' ' '\t']+ { token lexbuf }
 | '\n' { Lexing.new_line lexbuf; token lexbuf }
 | "(*" { comment 0 lexbuf; token lexbuf }
 | digit+ as n { INT (int_of_string n) }
 | id as s { try Hashtbl.find kw s with Not_found -> ID s }
 | '"' { str (Buffer.create 16) lexbuf }
 | '+' { PLUS } | '=' { EQ } | "->" { ARROW } | '(' { LPAREN } | ')' { RPAREN }
 | eof { EOF }
 | _ as c { raise (Error (Printf.sprintf "bad %c" c)) }
and comment depth = parse
 | "*)" { if depth > 0 then comment (depth - 1) lexbuf }
 | "(*" { comment (depth + 1) lexbuf }
 | eof { failwith "unterminated comment" }
 | _ { comment depth lexbuf }
and str b = parse
 | '"' { STRING (Buffer.contents b) }
 | '\\' _ | [^ '"' '\\']+ { Buffer.add_string b (Lexing.lexeme lexbuf); str b lexbuf }
