// Choosing a parsing method.

import * as vscode from "vscode";

import { activeGrammar, fileName } from "./languages";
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

export async function chooseMethod(server: Server): Promise<void> {
  const { document } = activeGrammar();
  const choice = await pickMethod(`Which conflicts should ${fileName(document)} show?`, ALL_METHODS);
  if (choice) {
    await server.execute("setMethods", document, { methods: choice.method ? [choice.method] : [] });
  }
}
