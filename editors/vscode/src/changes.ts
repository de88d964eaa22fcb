// What the parser does differently since the last commit.

import * as vscode from "vscode";

import { activeGrammar } from "./languages";
import type { Results } from "./results";
import type { Server } from "./server";

export async function showChanges(server: Server, results: Results): Promise<void> {
  const { document } = activeGrammar();
  const options = { location: vscode.ProgressLocation.Window, title: "Comparing the parsers" };
  const { content } = await vscode.window.withProgress(options, () => server.execute("compare", document, {}));
  await results.show(document, "changes", content);
}
