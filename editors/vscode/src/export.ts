// Exporting a diagram or a table to a file.

import * as vscode from "vscode";

import { activeGrammar, beside, fileName, folderOf } from "./languages";
import { withoutLinks } from "./messages";
import { ALL_METHODS, LR_METHODS, pickMethod } from "./methods";
import type { Export, ExportRequest, Method } from "./protocol";
import type { Server } from "./server";

interface View extends vscode.QuickPickItem {
  view: string;
  formats: string[];
  methods?: Method[];
  rule?: string;
  steps?: boolean;
}

const TITLE = "Export";
const DIAGRAM = ["SVG", "DOT", "Mermaid", "TikZ"];
const TABLE = ["Markdown", "Text", "CSV", "LaTeX", "HTML", "JSON"];

const VIEWS: View[] = [
  { label: "State diagram", description: "the LR automaton", view: "automaton", formats: DIAGRAM, methods: LR_METHODS },
  { label: "Item NFA", description: "before the subset construction", view: "nfa", formats: DIAGRAM },
  { label: "Railroad diagrams", view: "railroad", formats: ["SVG"] },
  { label: "Rule graph", description: "which rule uses which", view: "rules", formats: DIAGRAM },
  { label: "FIRST and FOLLOW sets", view: "sets", formats: TABLE },
  { label: "Parse table", description: "LL(1), or ACTION and GOTO", view: "table", formats: TABLE, methods: ALL_METHODS },
  { label: "Item sets", description: "the LR states as a table", view: "states", formats: TABLE, methods: LR_METHODS },
  { label: "Pairwise disjointness test", view: "disjointness", formats: TABLE },
  { label: "Working of the sets", description: "round by round", view: "sets", formats: TABLE, steps: true },
  {
    label: "Working of the parse table",
    description: "CLOSURE, GOTO, and the reason for each entry",
    view: "table",
    formats: TABLE,
    methods: ALL_METHODS,
    steps: true,
  },
  { label: "Workbench", description: "one page with everything", view: "report", formats: ["HTML"] },
];

function viewsOfRule(rule: string): View[] {
  return [
    { label: `States around ${rule}`, view: "automaton", formats: DIAGRAM, methods: LR_METHODS, rule },
    { label: `Railroad diagram of ${rule}`, view: "railroad", formats: ["SVG"], rule },
  ];
}

async function pickRequest(rule: string | undefined): Promise<ExportRequest | undefined> {
  const views = rule === undefined ? VIEWS : [...VIEWS, ...viewsOfRule(rule)];
  const view = await vscode.window.showQuickPick(views, { title: TITLE, placeHolder: "View" });
  const choice = view && (view.methods ? await pickMethod(TITLE, view.methods) : { method: undefined });
  if (!view || !choice) {
    return undefined;
  }
  const format =
    view.formats.length > 1
      ? await vscode.window.showQuickPick(view.formats, { title: TITLE, placeHolder: "Format" })
      : view.formats[0];
  const { rule: chosenRule, steps } = view;
  return format ? { view: view.view, method: choice.method, rule: chosenRule, steps, format: format.toLowerCase() } : undefined;
}

/** Exports with a progress sign that can cancel it; then there is no result. */
export async function runExport(
  server: Server,
  document: vscode.TextDocument,
  request: ExportRequest,
): Promise<Export | undefined> {
  const options = { location: vscode.ProgressLocation.Notification, title: "Analysing the grammar", cancellable: true };
  return vscode.window.withProgress(options, (_, cancellation) =>
    server.execute("export", document, request, cancellation).catch((failure: unknown) => {
      if (cancellation.isCancellationRequested) {
        return undefined;
      }
      throw failure;
    }),
  );
}

export async function exportView(server: Server): Promise<void> {
  const { document, selection } = activeGrammar();
  const { line, character } = selection?.active ?? { line: 0, character: 0 };
  const rule = await server.execute("ruleAt", document, { position: { line, character } });
  const request = await pickRequest(rule?.name);
  const result = request && (await runExport(server, document, request));
  if (!request || !result) {
    return;
  }
  const name = `${fileName(document)}.${request.view}.${result.extension}`;
  if ((await saveExport(document, name, result.content)) && result.notes.length > 0) {
    void vscode.window.showInformationMessage(withoutLinks(result.notes.join(" ")));
  }
}

/** Asks where, and opens the file. Returns whether the user chose a place. */
export async function saveExport(document: vscode.TextDocument, name: string, content: string): Promise<boolean> {
  const defaultUri = vscode.Uri.joinPath(folderOf(document), name);
  const target = await vscode.window.showSaveDialog({ defaultUri, title: TITLE });
  if (!target) {
    return false;
  }
  if (target.toString() === document.uri.toString()) {
    throw new Error(`${fileName(document)} is the grammar itself. Export to another file.`);
  }
  await vscode.workspace.fs.writeFile(target, Buffer.from(content));
  await vscode.commands.executeCommand("vscode.open", target, beside(document));
  return true;
}
