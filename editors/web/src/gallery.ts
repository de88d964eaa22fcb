// The examples.

import calculator from "grammars/calculator.y" with { type: "text" };
import conditions from "grammars/conditions.cup" with { type: "text" };
import ambiguous from "grammars/course/ambiguous.bnf" with { type: "text" };
import danglingElse from "grammars/course/dangling-else.bnf" with { type: "text" };
import exprLl from "grammars/course/expr-ll.bnf" with { type: "text" };
import expr from "grammars/course/expr.bnf" with { type: "text" };
import lalrNotSlr from "grammars/course/lalr-not-slr.bnf" with { type: "text" };
import lr1NotLalr from "grammars/course/lr1-not-lalr.bnf" with { type: "text" };
import fiveMistakes from "grammars/five-mistakes.y" with { type: "text" };
import json from "grammars/json.ebnf" with { type: "text" };
import pasted from "grammars/pasted.bnf" with { type: "text" };
import query from "grammars/Query.g4" with { type: "text" };
import lemon from "grammars/query.lemon" with { type: "text" };
import bad from "grammars/script/examples/bad-semicolon.txt" with { type: "text" };
import good from "grammars/script/examples/good-greeting.txt" with { type: "text" };
import scriptLexer from "grammars/script/script.l" with { type: "text" };
import script from "grammars/script/script.y" with { type: "text" };
import statements from "grammars/statements.mly" with { type: "text" };
import versions from "grammars/version-range.abnf" with { type: "text" };

import { type Project, projectFile, projectOf } from "./project";

export interface Example {
  title: string;
  description: string;
  /** By name. The first is the grammar. */
  files: Record<string, string>;
}

export const GALLERY: [group: string, examples: Example[]][] = [
  [
    "For a course",
    [
      {
        title: "Ambiguous expressions",
        description: "Operators with no precedence.",
        files: { "ambiguous.bnf": ambiguous },
      },
      {
        title: "The dangling else",
        description: "One input with two trees, under LL(1) and LR alike.",
        files: { "dangling-else.bnf": danglingElse },
      },
      { title: "Expressions", description: "SLR(1), and left-recursive.", files: { "expr.bnf": expr } },
      {
        title: "Expressions for LL(1)",
        description: "The same language, for a top-down parser.",
        files: { "expr-ll.bnf": exprLl },
      },
      {
        title: "LALR(1) but not SLR(1)",
        description: "FOLLOW sets are too coarse.",
        files: { "lalr-not-slr.bnf": lalrNotSlr },
      },
      {
        title: "LR(1) but not LALR(1)",
        description: "Merging states brings conflicts.",
        files: { "lr1-not-lalr.bnf": lr1NotLalr },
      },
      { title: "Pasted from a slide", description: "Numbers, primes and no spaces.", files: { "pasted.bnf": pasted } },
      { title: "JSON", description: "EBNF, with samples that are tested.", files: { "json.ebnf": json } },
    ],
  ],
  [
    "For a parser generator",
    [
      {
        title: "Five mistakes",
        description: "Bison: five causes of conflict, each with its fix.",
        files: { "five-mistakes.y": fiveMistakes },
      },
      {
        title: "A calculator",
        description: "Bison: precedence declarations and actions.",
        files: { "calculator.y": calculator },
      },
      {
        title: "A language with its lexer",
        description: "Bison and Flex: parse real source text.",
        files: {
          "script.y": script,
          "script.l": scriptLexer,
          "examples/good-greeting.txt": good,
          "examples/bad-semicolon.txt": bad,
        },
      },
      {
        title: "Statements",
        description: "Menhir, with one conflict left in.",
        files: { "statements.mly": statements },
      },
      { title: "Filters", description: "ANTLR, with its lexer rules.", files: { "Query.g4": query } },
      { title: "Queries", description: "Lemon.", files: { "query.lemon": lemon } },
      { title: "Conditions", description: "CUP, with one conflict left in.", files: { "conditions.cup": conditions } },
      { title: "Ranges of versions", description: "ABNF, as in an RFC.", files: { "version-range.abnf": versions } },
    ],
  ],
];

export function projectOfExample({ files }: Example = GALLERY[0][1][0]): Project {
  return projectOf(Object.entries(files).map(([name, text]) => projectFile(name, text)));
}
