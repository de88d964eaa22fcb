// The verdict on the active grammar, in the status bar.

import * as vscode from "vscode";

import { isAnswer, isGrammar } from "./languages";
import type { Status } from "./protocol";
import type { Server } from "./server";

export function showVerdicts(server: Server): vscode.Disposable {
  const item = vscode.window.createStatusBarItem("verdict", vscode.StatusBarAlignment.Right, 101);
  item.name = "gramlens: Verdict";
  const statuses = new Map<string, Status>();
  let isAvailable = true;

  function update(): void {
    const document = vscode.window.activeTextEditor?.document;
    const hasGrammar = document !== undefined && isGrammar(document);
    void vscode.commands.executeCommand("setContext", "gramlens.isGrammar", hasGrammar);
    if (!document || !(hasGrammar || isAnswer(document))) {
      return item.hide();
    }
    const status = statuses.get(document.uri.toString());
    if (isAvailable) {
      const skipped = (status?.skipped ?? []).map(({ reason }) => `Skipped: ${reason}.`);
      const remark = skipped.length > 0 ? ` · ${skipped.length} skipped` : "";
      item.text = status ? status.text + remark : "$(loading~spin) gramlens";
      item.tooltip = [status?.detail, ...skipped, "Click to choose the method."].filter(Boolean).join("\n");
      item.command = "gramlens.chooseMethod";
    } else {
      item.text = "$(error) gramlens";
      item.tooltip = "The server is not running. Click to start it.";
      item.command = "gramlens.restartServer";
    }
    item.show();
  }

  update();
  return vscode.Disposable.from(
    item,
    vscode.window.onDidChangeActiveTextEditor(update),
    // A change of language closes the document and opens it again.
    vscode.workspace.onDidOpenTextDocument(update),
    vscode.workspace.onDidCloseTextDocument((document) => statuses.delete(document.uri.toString())),
    server.onStatus((status) => {
      statuses.set(vscode.Uri.parse(status.uri).toString(), status);
      update();
    }),
    server.onAvailability((available) => {
      isAvailable = available;
      statuses.clear();
      update();
    }),
  );
}
