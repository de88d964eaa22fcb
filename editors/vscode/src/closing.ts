// Tells a document that is closed from an untitled one that goes on as a file. To VS Code both are only closed.

import { setTimeout as sleep } from "node:timers/promises";
import * as vscode from "vscode";

import { isGrammar } from "./languages";

/** The file may be opened a moment after the untitled document is closed. */
const PATIENCE_MS = 2000;
const STEP_MS = 100;

export interface Closing {
  document: vscode.TextDocument;
  /** The file that it was saved as. */
  successor?: vscode.TextDocument;
}

/** Saving may change the line ends and trim the lines. */
function essence(document: vscode.TextDocument): string {
  return document.getText().replace(/\s+/g, "");
}

export class Closings implements vscode.Disposable {
  private readonly closings = new vscode.EventEmitter<Closing>();
  readonly onClose = this.closings.event;
  /** VS Code empties an untitled document before it closes it. */
  private readonly lastTexts = new WeakMap<vscode.TextDocument, string>();
  private readonly touched = new WeakMap<vscode.TextDocument, number>();
  private readonly listeners = vscode.Disposable.from(
    vscode.workspace.onDidOpenTextDocument((document) => this.notice(document)),
    vscode.workspace.onDidChangeTextDocument(({ document }) => this.notice(document)),
    // A change of language also closes a document, and opens it again.
    vscode.workspace.onDidCloseTextDocument((document) => document.isClosed && void this.announce(document)),
  );

  constructor() {
    vscode.workspace.textDocuments.forEach((document) => this.notice(document));
  }

  dispose(): void {
    this.listeners.dispose();
  }

  private notice(document: vscode.TextDocument): void {
    this.touched.set(document, Date.now());
    const text = document.isUntitled && isGrammar(document) && essence(document);
    if (text) {
      this.lastTexts.set(document, text);
    }
  }

  private async announce(document: vscode.TextDocument): Promise<void> {
    const [text, closedAt] = [this.lastTexts.get(document), Date.now()];
    const isRecent = (other: vscode.TextDocument): boolean => (this.touched.get(other) ?? 0) > closedAt - 5 * PATIENCE_MS;
    const find = (): vscode.TextDocument | undefined =>
      vscode.workspace.textDocuments.find((it) => !it.isUntitled && isGrammar(it) && isRecent(it) && essence(it) === text);
    while (text && !find() && Date.now() < closedAt + PATIENCE_MS) {
      await sleep(STEP_MS);
    }
    this.closings.fire({ document, successor: text ? find() : undefined });
  }
}
