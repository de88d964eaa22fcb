// Parsing a sample, with the trace in a read-only document.

import * as vscode from "vscode";

import { runExport } from "./export";
import { activeGrammar, fileName } from "./languages";
import { ALL_METHODS, pickMethod } from "./methods";
import type { Server } from "./server";

const TITLE = "Parse a Sample";

export class Samples implements vscode.TextDocumentContentProvider {
  static readonly scheme = "gramlens-trace";
  private readonly changes = new vscode.EventEmitter<vscode.Uri>();
  readonly onDidChange = this.changes.event;
  private readonly traces = new Map<string, string>();
  private lastInput = "";

  constructor(private readonly server: Server) {}

  provideTextDocumentContent(uri: vscode.Uri): string {
    return this.traces.get(uri.path) ?? "";
  }

  async parse(): Promise<void> {
    const { document } = activeGrammar();
    const input = await vscode.window.showInputBox({ title: TITLE, placeHolder: "id + id * id", value: this.lastInput });
    if (input === undefined) {
      return;
    }
    this.lastInput = input;
    const choice = await pickMethod(TITLE, ALL_METHODS, { label: "Any grammar", description: "derivations and trees" });
    const result = choice && (await runExport(this.server, document, { view: "parse", input, method: choice.method }));
    if (result) {
      const uri = vscode.Uri.from({ scheme: Samples.scheme, path: `${fileName(document)}.parse.txt` });
      this.traces.set(uri.path, [result.content, ...result.notes].join("\n"));
      this.changes.fire(uri);
      await vscode.window.showTextDocument(uri, { viewColumn: vscode.ViewColumn.Beside, preserveFocus: true });
    }
  }
}
