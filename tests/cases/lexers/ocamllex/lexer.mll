{ open Parser
  exception Error of string
  let located entry argument lexbuf = entry argument lexbuf
  let kw = Hashtbl.create 7
  let () = List.iter (fun (k,t) -> Hashtbl.add kw k t) [ "let", LET; "in", IN; "fn", FUN ] }
let digit = ['0'-'9']
let id = ['a'-'z' '_'] ['a'-'z' '0'-'9' '_']*
rule token = parse
 | [' ' '\t']+ { token lexbuf }
 | '\n' { Lexing.new_line lexbuf; token lexbuf }
 | "(*" { located comment 0 lexbuf; token lexbuf }
 | "#" [^ '\n']* { NOTE }
 | digit+ as n { INT (int_of_string n) }
 | id as s { try Hashtbl.find kw s with Not_found -> ID s }
 | '"' { str (Buffer.create 16) lexbuf }
 | '{' { braces [] lexbuf }
 | '+' { PLUS } | '=' { EQ } | "->" { ARROW } | '(' { LPAREN } | ')' { RPAREN }
 | eof { EOF }
 | _ as c { raise (Error (Printf.sprintf "bad %c" c)) }
and comment depth = parse
 | "*)" { if depth > 0 then comment (depth - 1) lexbuf }
 | "(*" { comment (depth + 1) lexbuf }
 | eof { failwith "unterminated comment" }
 | _ { comment depth lexbuf }
and braces stack = parse
 | '{' { braces (Lexing.lexeme_start lexbuf :: stack) lexbuf }
 | '}' { match stack with [] -> STRING "" | _ :: outer -> braces outer lexbuf }
 | _ { braces stack lexbuf }
and str b = parse
 | '"' { STRING (Buffer.contents b) }
 | '\\' _ | [^ '"' '\\']+ { Buffer.add_string b (Lexing.lexeme lexbuf); str b lexbuf }
{ let rec next lexbuf = match token lexbuf with NOTE -> next lexbuf | other -> other }
