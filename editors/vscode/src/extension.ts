import * as vscode from "vscode";

import { showChanges } from "./changes";
import { Closings } from "./closing";
import { openExample } from "./example";
import { exportView } from "./export";
import { adoptIfUnclaimed, isServed } from "./languages";
import { reason, showError } from "./messages";
import { ChosenMethods } from "./methods";
import { showFixes, showReferences } from "./places";
import { PATH_SETTING } from "./program";
import type { Conflict } from "./protocol";
import { Results } from "./results";
import { showRewrite } from "./rewrites";
import { Samples } from "./samples";
import { Server } from "./server";
import { showVerdicts } from "./status";
import { Workbenches } from "./workbench";

let running: Server | undefined;

function command<Argument>(name: string, run: (argument: Argument) => unknown): vscode.Disposable {
  return vscode.commands.registerCommand(`gramlens.${name}`, async (argument: Argument) => {
    try {
      await run(argument);
    } catch (failure) {
      void showError(reason(failure));
    }
  });
}

export function activate(context: vscode.ExtensionContext): void {
  const server = (running = new Server(context));
  const closings = new Closings();
  const workbenches = new Workbenches(server, closings);
  const methods = new ChosenMethods(server, closings);
  const results = new Results();
  const samples = new Samples(server, results);

  function welcome(document: vscode.TextDocument): void {
    adoptIfUnclaimed(document);
    if (isServed(document)) {
      server.ensureStarted();
    }
  }

  context.subscriptions.push(
    closings,
    showVerdicts(server),
    vscode.workspace.onDidOpenTextDocument(welcome),
    vscode.workspace.onDidChangeConfiguration((change) => change.affectsConfiguration(PATH_SETTING) && server.restart()),
    vscode.workspace.registerTextDocumentContentProvider(Results.scheme, results),
    command("openWorkbench", (target?: vscode.Uri | Conflict) => workbenches.open(target)),
    command("exportView", () => exportView(server)),
    command("parseSample", () => samples.parse()),
    command("showChanges", () => showChanges(server, results)),
    command("chooseMethod", () => methods.choose()),
    command("showRewrite", () => showRewrite(server, results)),
    command("restartServer", () => server.restart()),
    command("showLog", () => server.log.show()),
    command("openExample", () => openExample(context)),
    command("showReferences", showReferences),
    command("showFixes", showFixes),
  );
  vscode.workspace.textDocuments.forEach(welcome);
}

export async function deactivate(): Promise<void> {
  await running?.stop();
}
