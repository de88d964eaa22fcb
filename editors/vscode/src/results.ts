// Read-only documents that show the text of a result.

import * as vscode from "vscode";

import { beside, fileName } from "./languages";

export class Results implements vscode.TextDocumentContentProvider {
  static readonly scheme = "gramlens-trace";
  private readonly changes = new vscode.EventEmitter<vscode.Uri>();
  readonly onDidChange = this.changes.event;
  private readonly texts = new Map<string, string>();

  provideTextDocumentContent(uri: vscode.Uri): string {
    return this.texts.get(uri.path) ?? "";
  }

  /** `kind` goes into the document's name. */
  async show(grammar: vscode.TextDocument, kind: string, text: string): Promise<void> {
    const uri = vscode.Uri.from({ scheme: Results.scheme, path: `${fileName(grammar)}.${kind}.txt` });
    this.texts.set(uri.path, text);
    this.changes.fire(uri);
    await vscode.window.showTextDocument(uri, { viewColumn: beside(grammar), preserveFocus: true });
  }
}
