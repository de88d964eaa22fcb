// Each dialect's TextMate colours and snippets. The argument is the gramlens binary.

import assert from "node:assert/strict";
import { spawnSync } from "node:child_process";
import { createRequire } from "node:module";
import { test } from "node:test";

import { tokens } from "./tokens.mjs";

const require = createRequire(import.meta.url);

const RULE = "entity.name.function.grammar";
const KEYWORD = "keyword.control.grammar";
const VALUE = "variable.parameter.grammar";

/** @type {[dialect: string, text: string, scopeOfText: Record<string, string>][]} */
const CASES = [
  ["bnf", "# gramlens: start S\nS' → eS' | ε\n<a b> ::= '|' E'", {
    "gramlens: start": "keyword.other", "S'": RULE, ε: KEYWORD, "<a b>": RULE, "'|'": "string",
  }],
  ["ebnf", '(* a (* b *) c *)\n[1] Char ::= [a-z] | "(*" | #x20\nlong name = { x } ;', {
    " c ": "comment", Char: RULE, "[a-z]": "string.regexp", '"(*"': "string", "#x20": "string.regexp", "long name": RULE,
  }],
  ["abnf", 'a-b =/ 2*3";" %x30-39 ;note', { "a-b": RULE, '";"': "string", "%x30-39": "string.regexp", note: "comment" }],
  ["bison", "%{\n#include <a.h>\n%}\n%type <a<b>> x\n%%\nx: '{' { if (f('}')) { $$ = $<i>1; } /* } */ }\ny: ;\n%%\nint z;", {
    include: "keyword.control.directive", "%type": KEYWORD, "'{'": "string", if: "keyword.control.c",
    $$: VALUE, "$<i>1": VALUE, y: RULE, int: "storage.type",
  }],
  ["bison", '%language "c++"\n%%\nx: { $$ = new T; }\ny: ;', { new: "keyword.operator.new.cpp", y: RULE }],
  ["bison", '%language "Java"\n%%\nx: { $$ = new T(); }\ny: ;', { new: "keyword.control.new.java", y: RULE }],
  ["bison", "%left PLUS.\nsum(A) ::= X. { return; }", { sum: RULE, return: "keyword.control.c" }],
  ["lemon", "%include { int a; }\nsum(A) ::= X. { return; }\nb ::= .", { sum: RULE, A: VALUE, return: "keyword.control.c", b: RULE }],
  ["cup", "non terminal List<T> a;\nb ::= X:x {: RESULT = new T(); :};\nc ::= ;", {
    "non terminal": KEYWORD, x: VALUE, RESULT: VALUE, new: "keyword.control.new.java", c: RULE,
  }],
  ["menhir", "%token <'a -> b> A\n%%\nr(X): x = A { let x' = '}' in $1 (* } *) }\nlet s := A", {
    "%token": KEYWORD, r: RULE, x: VALUE, in: "keyword.control.ocaml", $1: VALUE, s: RULE,
  }],
  ["antlr", "grammar G;\na : '{' B {return $x;} #one ;\nB : [{'] ;\nc : ;", {
    grammar: KEYWORD, a: RULE, return: "keyword.control.java", $x: VALUE, "[{']": "string.regexp", c: RULE,
  }],
  ["lalrpop", 'grammar;\n#[inline]\nTerm: u8 = r#"a"b"# "//" => \'"\'; // note', {
    grammar: KEYWORD, "#[inline]": "entity.other", Term: RULE, 'a"b': "string.regexp", '"//"': "string",
  }],
];

for (const [dialect, text, scopeOfText] of CASES) {
  test(`colours of ${JSON.stringify(text)}`, async () => {
    const all = await tokens(dialect, text);
    for (const [part, wanted] of Object.entries(scopeOfText)) {
      const scopes = all.find((token) => token.text === part)?.scopes;
      assert(scopes?.some((scope) => scope.startsWith(wanted)), `${part} is ${scopes}, not ${wanted}`);
    }
  });
}

/**
 * A snippet's text with its defaults.
 * @param {string | string[]} body
 */
function expand(body) {
  /** @type {Record<string, string>} */
  const defaults = {};
  const text = [body].flat().join("\n").replace("$TM_FILENAME_BASE", "G");
  return text.replace(/\\([$\\])|\$(\d)|\$\{(\d):([^}]*)\}/g, (_, escaped, again, number, first) =>
    escaped ?? (again ? defaults[again] : (defaults[number] = first)),
  );
}

for (const dialect of new Set(CASES.map(([dialect]) => dialect))) {
  test(`the first snippet of ${dialect} is a grammar without faults`, () => {
    const [{ body }] = Object.values(require(`../../../editors/vscode/snippets/${dialect}.json`));
    const flags = ["check", "-", "--dialect", dialect, "--deny", "warnings"];
    const check = spawnSync(process.argv[2], flags, { input: expand(body), encoding: "utf8" });
    assert.equal(check.status, 0, check.stdout + check.stderr);
  });
}
