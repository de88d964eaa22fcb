// The example grammar of the walkthrough.

import * as vscode from "vscode";

import { folderOf } from "./languages";

/** A path at which nothing is saved or open yet. Without one, VS Code would name the file after its first line. */
async function freePath(): Promise<string> {
  for (let number = 1; ; number++) {
    const file = vscode.Uri.joinPath(folderOf(), number === 1 ? "example.bnf" : `example-${number}.bnf`);
    const isOpen = vscode.workspace.textDocuments.some((document) => document.uri.path === file.path);
    const isSaved = await vscode.workspace.fs.stat(file).then(Boolean, () => false);
    if (!isOpen && !isSaved) {
      return file.path;
    }
  }
}

export async function openExample(context: vscode.ExtensionContext): Promise<void> {
  const example = await vscode.workspace.fs.readFile(vscode.Uri.joinPath(context.extensionUri, "walkthrough/example.bnf"));
  // The walkthrough, which is no text editor, should stay in sight.
  const isBeside = vscode.window.tabGroups.activeTabGroup.activeTab && !vscode.window.activeTextEditor;
  const document = await vscode.workspace.openTextDocument(vscode.Uri.from({ scheme: "untitled", path: await freePath() }));
  const editor = await vscode.window.showTextDocument(document, isBeside ? vscode.ViewColumn.Beside : undefined);
  await editor.edit((edit) => edit.insert(new vscode.Position(0, 0), new TextDecoder().decode(example)));
}
