// Which documents are grammars.

import * as path from "node:path";
import * as vscode from "vscode";

/** Other extensions keep these files. Ours are the languages for when nobody claims them. */
const FALLBACKS = new Map([
  [".mly", "gramlens-menhir"],
  [".g4", "gramlens-antlr"],
]);

const OWN = ["bnf", "ebnf", "abnf", "yacc", "lemon", "cup", ...FALLBACKS.values()];
const OF_OTHER_EXTENSIONS = ["bison", "antlr", "antlr4", "menhir", "ocaml.menhir", "ocaml.ocamlyacc"];

export const SELECTOR = ["file", "untitled"].flatMap((scheme) => [
  ...[...OWN, ...OF_OTHER_EXTENSIONS].map((language) => ({ scheme, language })),
  ...[...FALLBACKS.keys()].map((extension) => ({ scheme, pattern: `**/*${extension}` })),
]);

export function isGrammar(document: vscode.TextDocument): boolean {
  return vscode.languages.match(SELECTOR, document) > 0;
}

export function activeGrammar(): vscode.TextEditor {
  const editor = [vscode.window.activeTextEditor, ...vscode.window.visibleTextEditors].find(
    (candidate) => candidate && isGrammar(candidate.document),
  );
  if (!editor) {
    throw new Error('No grammar is open. Open one, or give this file a language such as BNF with "Change Language Mode".');
  }
  return editor;
}

const seen = new WeakSet<vscode.TextDocument>();

/** Only once, so that a user who goes back to plain text stays there. */
export function adoptIfUnclaimed(document: vscode.TextDocument): void {
  const language = FALLBACKS.get(path.extname(document.fileName));
  if (language && document.languageId === "plaintext" && !seen.has(document)) {
    void vscode.languages.setTextDocumentLanguage(document, language);
  }
  seen.add(document);
}

export function fileName(document: vscode.TextDocument): string {
  return path.basename(document.fileName);
}
