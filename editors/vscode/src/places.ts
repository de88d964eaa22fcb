// Places in a grammar: the editor's, the server's and the workbench page's.

import * as vscode from "vscode";

import type { Place } from "./protocol";

/** The page counts from 1, and its columns are characters where the editor's are UTF-16 units. */
export interface PagePosition {
  line: number;
  column: number;
}

export function toPage(document: vscode.TextDocument, position: vscode.Position): PagePosition {
  const before = document.getText(new vscode.Range(position.with({ character: 0 }), position));
  return { line: position.line + 1, column: [...before].length + 1 };
}

export function fromPage(document: vscode.TextDocument, { line, column }: PagePosition): vscode.Position {
  const { lineNumber, text } = document.lineAt(Math.max(0, Math.min(line, document.lineCount) - 1));
  return new vscode.Position(lineNumber, [...text].slice(0, column - 1).join("").length);
}

export function fromServer({ uri, position }: Place): [vscode.Uri, vscode.Position] {
  return [vscode.Uri.parse(uri), new vscode.Position(position.line, position.character)];
}

export async function showReferences(place: Place): Promise<void> {
  const target = fromServer(place);
  const uses = await vscode.commands.executeCommand("vscode.executeReferenceProvider", ...target);
  await vscode.commands.executeCommand("editor.action.showReferences", ...target, uses);
}

export async function showFixes(): Promise<void> {
  await vscode.commands.executeCommand("editor.action.quickFix");
}
