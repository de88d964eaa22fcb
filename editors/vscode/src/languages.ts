// Which documents are grammars, lexers or answers.

import * as os from "node:os";
import * as path from "node:path";
import * as vscode from "vscode";

/** Other extensions keep these files. Ours are the languages for when nobody claims them. */
const FALLBACKS = new Map([
  [".mly", "gramlens-menhir"],
  [".g4", "gramlens-antlr"],
  [".lalrpop", "gramlens-lalrpop"],
]);

const OWN = ["bnf", "ebnf", "abnf", "yacc", "lemon", "cup", ...FALLBACKS.values()];
const OF_OTHER_EXTENSIONS = ["bison", "antlr", "antlr4", "lalrpop", "menhir", "ocaml.menhir", "ocaml.ocamlyacc"];

const GRAMMARS = ["file", "untitled"].flatMap((scheme) => [
  ...[...OWN, ...OF_OTHER_EXTENSIONS].map((language) => ({ scheme, language })),
  ...[...FALLBACKS.keys()].map((extension) => ({ scheme, pattern: `**/*${extension}` })),
]);

/** A tree-sitter grammar, which is JavaScript too. */
export const SCRIPT = { scheme: "file", pattern: "**/grammar.js" };

const LEXER = "gramlens-lexer";
/** Lisp and LLVM have these too, so there the language decides. */
const SHARED_EXTENSIONS = [".l", ".ll"];
const LEXER_EXTENSIONS = [".lex", ".lpp", ".lxx", ".flex", ".jflex", ".mll"];

const ANSWERS = ["**/*.answer", "**/*.answer.*"].map((pattern) => ({ scheme: "file", pattern }));

export const SELECTOR = [
  ...GRAMMARS,
  SCRIPT,
  ...[LEXER, "lex", "flex"].map((language) => ({ scheme: "file", language, pattern: `**/*{${SHARED_EXTENSIONS.join()}}` })),
  { scheme: "file", pattern: `**/*{${LEXER_EXTENSIONS.join()}}` },
  ...ANSWERS,
];

export function isGrammar(document: vscode.TextDocument): boolean {
  return vscode.languages.match([...GRAMMARS, SCRIPT], document) > 0;
}

export function isAnswer(document: vscode.TextDocument): boolean {
  return vscode.languages.match(ANSWERS, document) > 0;
}

export function isServed(document: vscode.TextDocument): boolean {
  return vscode.languages.match(SELECTOR, document) > 0;
}

function fallbackOf(document: vscode.TextDocument): string | undefined {
  const extension = path.extname(document.fileName);
  const isLexer = SHARED_EXTENSIONS.includes(extension)
    ? /^%%/m.test(document.getText()) || !document.getText()
    : LEXER_EXTENSIONS.includes(extension);
  return isLexer ? LEXER : FALLBACKS.get(extension);
}

/** The active one, or else one in sight, or else the last that was opened. */
export function activeGrammar(): { document: vscode.TextDocument; selection?: vscode.Selection } {
  const editors = [vscode.window.activeTextEditor, ...vscode.window.visibleTextEditors];
  const editor = editors.find((candidate) => candidate && isGrammar(candidate.document));
  const hidden = vscode.workspace.textDocuments.filter((document) => isGrammar(document) && columnOf(document)).at(-1);
  const grammar = editor ?? (hidden && { document: hidden });
  if (!grammar) {
    throw new Error('No grammar is open. Open one, or give this file a language such as BNF with "Change Language Mode".');
  }
  return grammar;
}

export function columnOf(document: vscode.TextDocument): vscode.ViewColumn | undefined {
  const isOwn = ({ input }: vscode.Tab): boolean =>
    input instanceof vscode.TabInputText && input.uri.toString() === document.uri.toString();
  const editor = [vscode.window.activeTextEditor, ...vscode.window.visibleTextEditors].find((it) => it?.document === document);
  return editor?.viewColumn ?? vscode.window.tabGroups.all.find((group) => group.tabs.some(isOwn))?.viewColumn;
}

/** VS Code's own "beside" is beside the active group, which may be the walkthrough's, and so covers the grammar. */
export function beside(document: vscode.TextDocument): vscode.ViewColumn {
  const column = columnOf(document);
  return column === undefined ? vscode.ViewColumn.Beside : column + 1;
}

export function folderOf(document?: vscode.TextDocument): vscode.Uri {
  return document && !document.isUntitled
    ? vscode.Uri.joinPath(document.uri, "..")
    : (vscode.workspace.workspaceFolders?.[0]?.uri ?? vscode.Uri.file(os.homedir()));
}

const seen = new WeakSet<vscode.TextDocument>();

/** Only once, so that a user who goes back to plain text stays there. */
export function adoptIfUnclaimed(document: vscode.TextDocument): void {
  const language = fallbackOf(document);
  if (language && document.languageId === "plaintext" && !seen.has(document)) {
    void vscode.languages.setTextDocumentLanguage(document, language);
  }
  seen.add(document);
}

export function fileName(document: vscode.TextDocument): string {
  return path.basename(document.fileName);
}
