// Parsing a sample, with the trace in a read-only document.

import * as vscode from "vscode";

import { runExport } from "./export";
import { activeGrammar } from "./languages";
import { ALL_METHODS, pickMethod } from "./methods";
import type { Export } from "./protocol";
import type { Results } from "./results";
import type { Server } from "./server";

const TITLE = "Parse a Sample";
const RECOVER = "Parse with Error Recovery";

export class Samples {
  private lastInput = "";

  constructor(
    private readonly server: Server,
    private readonly results: Results,
  ) {}

  async parse(): Promise<void> {
    const { document } = activeGrammar();
    const input = await vscode.window.showInputBox({ title: TITLE, placeHolder: "id + id * id", value: this.lastInput });
    if (input === undefined) {
      return;
    }
    this.lastInput = input;
    const choice = await pickMethod(TITLE, ALL_METHODS, { label: "Any grammar", description: "derivations and trees" });
    if (!choice) {
      return;
    }
    const request = { view: "parse", input, method: choice.method };
    const result = await runExport(this.server, document, request);
    if (!result) {
      return;
    }
    await this.show(document, result);
    if (!result.succeeded && (await vscode.window.showInformationMessage("The sample is rejected.", RECOVER))) {
      const recovery = await runExport(this.server, document, { ...request, recover: true });
      await (recovery && this.show(document, recovery));
    }
  }

  private show(document: vscode.TextDocument, result: Export): Promise<void> {
    return this.results.show(document, "parse", [result.content, ...result.notes].join("\n"));
  }
}
