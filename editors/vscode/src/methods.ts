// Choosing a parsing method.

import * as vscode from "vscode";

import type { Closings } from "./closing";
import { activeGrammar, fileName, isAnswer } from "./languages";
import { reason } from "./messages";
import { type Method, METHODS } from "./protocol";
import type { Server } from "./server";

export const ALL_METHODS = Object.keys(METHODS) as Method[];
export const LR_METHODS = ALL_METHODS.filter((method) => method !== "ll1");

type Choice = vscode.QuickPickItem & { method?: Method };

/** `unset` stands first, and leaves the method to the server. */
export async function pickMethod(
  title: string,
  methods: Method[],
  unset: Choice = { label: "Default", description: "as the file and the settings say" },
): Promise<Choice | undefined> {
  const items = methods.map((method) => ({ ...METHODS[method], method }));
  return vscode.window.showQuickPick<Choice>([unset, ...items], { title, placeHolder: "Method" });
}

/** The server forgets a choice when it is restarted, so it is told again whenever it reports under another method. */
export class ChosenMethods {
  private readonly chosen = new Map<vscode.TextDocument, Method>();

  constructor(
    private readonly server: Server,
    closings: Closings,
  ) {
    server.onStatus(({ uri, methods }) => {
      for (const [document, method] of this.chosen) {
        if (document.uri.toString() === vscode.Uri.parse(uri).toString() && methods.join() !== method) {
          this.remind(document);
        }
      }
    });
    closings.onClose(({ document, successor }) => {
      const method = this.chosen.get(document);
      this.chosen.delete(document);
      if (method && successor) {
        this.chosen.set(successor, method);
        this.remind(successor);
      }
    });
  }

  async choose(): Promise<void> {
    const active = vscode.window.activeTextEditor?.document;
    const document = active && isAnswer(active) ? active : activeGrammar().document;
    const choice = await pickMethod(`Which method should ${fileName(document)} be checked for?`, ALL_METHODS);
    if (choice) {
      this.chosen.delete(document);
      await this.server.execute("setMethods", document, { methods: choice.method ? [choice.method] : [] });
      if (choice.method) {
        this.chosen.set(document, choice.method);
      }
    }
  }

  private remind(document: vscode.TextDocument): void {
    const method = this.chosen.get(document);
    const told = method && this.server.execute("setMethods", document, { methods: [method] });
    told?.catch((failure: unknown) => this.server.log.warn(reason(failure)));
  }
}
