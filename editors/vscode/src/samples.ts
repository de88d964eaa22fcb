// Parsing a sample, with the trace in a read-only document.

import * as vscode from "vscode";

import { runExport } from "./export";
import { activeGrammar, fileName } from "./languages";
import { ALL_METHODS, pickMethod } from "./methods";
import type { Results } from "./results";
import type { Server } from "./server";

const TITLE = "Parse a Sample";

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
    const result = choice && (await runExport(this.server, document, { view: "parse", input, method: choice.method }));
    if (result) {
      await this.results.show(`${fileName(document)}.parse.txt`, [result.content, ...result.notes].join("\n"));
    }
  }
}
