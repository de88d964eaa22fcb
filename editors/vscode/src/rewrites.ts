// The steps of a rewrite, in a read-only document.

import * as vscode from "vscode";

import { runExport } from "./export";
import { activeGrammar } from "./languages";
import type { Results } from "./results";
import type { Server } from "./server";

const TITLE = "Show the Steps of a Rewrite";
const REWRITES = [
  { label: "Remove left recursion", rewrite: "left-recursion" },
  { label: "Left-factor", rewrite: "left-factor" },
  { label: "Give each precedence level a rule", rewrite: "precedence" },
  { label: "Remove ε-productions", rewrite: "epsilon" },
  { label: "Remove unit productions", rewrite: "unit" },
  { label: "Chomsky normal form", rewrite: "cnf" },
  { label: "Greibach normal form", rewrite: "gnf" },
];

export async function showRewrite(server: Server, results: Results): Promise<void> {
  const { document } = activeGrammar();
  const rewrite = (await vscode.window.showQuickPick(REWRITES, { title: TITLE, placeHolder: "Rewrite" }))?.rewrite;
  const question = { title: TITLE, prompt: "The levels from the lowest, or nothing for the usual ones", placeHolder: "left + -; left * /" };
  const levels = rewrite === "precedence" ? await vscode.window.showInputBox(question) : "";
  if (!rewrite || levels === undefined) {
    return;
  }
  const result = await runExport(server, document, { view: "rewrite", rewrite, levels: levels.trim() || undefined });
  await (result && results.show(document, rewrite, [result.content, ...result.notes].join("\n")));
}
